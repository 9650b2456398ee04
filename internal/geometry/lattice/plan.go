package lattice

import (
	"container/heap"
	"context"
	"slices"

	"example.com/polycond/internal/parallel"
	"example.com/polycond/internal/workformat"
)

// A Task is a part of the walk: one face, alone or with the nodes below it.
type Task struct {
	node  Node // its items may be left out: see Lattice.newTask
	alone bool
	size  uint64 // a rough count of its faces
	birth int    // breaks ties, so that a plan is reproducible
}

// Whole returns the walk from root as a single task.
func Whole(root Node) Task { return Task{node: root} }

// newTask keeps the node's items only if they cannot be found again from its path. The lists
// of all the tasks can be a hundred times as long as the root's.
func (l *Lattice) newTask(n Node, birth int) Task {
	task := Task{node: n, size: l.sizeBelow(n), birth: birth}
	task.node.items = nil
	if l.itemsOf == nil {
		task.node.items = slices.Clone(n.items)
	}
	return task
}

// nodeOf returns a task's node with its items, which it may keep in *storage.
func (l *Lattice) nodeOf(t Task, storage *[]int32) Node {
	n := t.node
	if n.items != nil {
		return n
	}
	sets := make([]bitSet, len(n.path))
	for i, c := range n.path {
		sets[i] = l.itemsOf[c]
	}
	*storage = appendCommon((*storage)[:0], sets)
	n.items = *storage
	return n
}

func (l *Lattice) sizeBelow(n Node) uint64 {
	return workformat.TaskSize(len(n.items), n.open, l.dimension-n.depth())
}

// Plan cuts the walk from root into tasks, largest first, by splitting the
// largest until there are enough for any number of workers. Where skip is true of
// a node's items and depth, that node and those below it are left out.
//
// The list is file format: see [workformat].
func (l *Lattice) Plan(ctx context.Context, root Node, jobs int, skip func(items []int32, depth int) bool) ([]Task, error) {
	wanted := workformat.TasksWanted(l.sizeBelow(root), len(root.group))
	var queue taskQueue
	var alone []Task
	births := 0
	var items, childItems [workformat.SplitAtOnce][]int32 // storage
	for splitting := []Task{Whole(root)}; len(splitting) > 0; {
		children := make([][]Node, len(splitting))
		err := parallel.For(ctx, jobs, len(splitting), 1, func(i int) {
			children[i] = l.children(ctx, l.nodeOf(splitting[i], &items[i]), &childItems[i])
		})
		if err != nil || ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for _, child := range slices.Concat(children...) {
			if !skip(child.items, child.depth()) {
				heap.Push(&queue, l.newTask(child, births))
				births++
			}
		}
		splitting = nil
		for len(splitting) < workformat.SplitAtOnce && queue.Len()+len(alone) < wanted && queue.hasLarge() {
			largest := queue.takeLargest()
			splitting = append(splitting, largest)
			alone = append(alone, Task{node: largest.node, alone: true})
		}
	}
	tasks := make([]Task, 0, queue.Len()+len(alone))
	for queue.Len() > 0 {
		tasks = append(tasks, queue.takeLargest())
	}
	return append(tasks, alone...), nil
}

// Digest identifies a list of tasks in checkpoints and shard parts.
func (l *Lattice) Digest(tasks []Task) string {
	digest := workformat.NewDigest()
	var storage []int32
	for _, task := range tasks {
		digest.Add(task.alone, l.nodeOf(task, &storage).items)
	}
	return digest.String()
}

// A taskQueue is a heap with the largest task on top.
type taskQueue []Task

// hasLarge reports whether some task is worth splitting.
func (q taskQueue) hasLarge() bool { return len(q) > 0 && q[0].size > workformat.SmallTask }

func (q *taskQueue) takeLargest() Task { return heap.Pop(q).(Task) }

func (q taskQueue) Len() int      { return len(q) }
func (q taskQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *taskQueue) Push(t any)   { *q = append(*q, t.(Task)) }

func (q taskQueue) Less(i, j int) bool {
	if q[i].size != q[j].size {
		return q[i].size > q[j].size
	}
	return q[i].birth < q[j].birth
}

func (q *taskQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
