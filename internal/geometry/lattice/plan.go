package lattice

import (
	"container/heap"
	"context"
	"slices"
	"sync"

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
func (l *Lattice) newTask(n Node) *Task {
	task := &Task{node: n, size: l.sizeBelow(n)}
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
// a node's items and depth, that node and those below it are left out. It may be
// called from several goroutines.
//
// The list is file format: see [workformat].
func (l *Lattice) Plan(ctx context.Context, root Node, jobs int, skip func(items []int32, depth int) bool) ([]Task, error) {
	p := planner{lattice: l, skip: skip}
	wanted := workformat.TasksWanted(l.sizeBelow(root), len(root.group))
	var split []*Task
	for round := []*Task{new(Whole(root))}; len(round) > 0; {
		if err := p.split(ctx, jobs, round); err != nil {
			return nil, err
		}
		round = nil
		for len(round) < workformat.SplitAtOnce && p.queue.Len()+len(split) < wanted && p.queue.hasLarge() {
			largest := p.queue.takeLargest()
			round = append(round, largest)
			split = append(split, largest)
		}
	}
	tasks := make([]Task, 0, p.queue.Len()+len(split))
	for p.queue.Len() > 0 {
		tasks = append(tasks, *p.queue.takeLargest())
	}
	for _, task := range split {
		tasks = append(tasks, Task{node: task.node, alone: true})
	}
	return tasks, nil
}

// A planner holds the tasks that are not split yet.
type planner struct {
	lattice *Lattice
	skip    func(items []int32, depth int) bool
	queue   taskQueue
	births  int
}

// splitStorage holds the lists of one node and its children while it is split.
type splitStorage struct {
	items, childItems []int32
}

var splitStorages = sync.Pool{New: func() any { return new(splitStorage) }}

// split queues the children of some tasks, in order.
func (p *planner) split(ctx context.Context, jobs int, tasks []*Task) error {
	l := p.lattice
	children := make([][]*Task, len(tasks))
	err := parallel.For(ctx, jobs, len(tasks), 1, func(i int) {
		storage := splitStorages.Get().(*splitStorage)
		defer splitStorages.Put(storage)
		for _, child := range l.children(ctx, l.nodeOf(*tasks[i], &storage.items), &storage.childItems) {
			if !p.skip(child.items, child.depth()) {
				children[i] = append(children[i], l.newTask(child))
			}
		}
	})
	if err != nil || ctx.Err() != nil { // the children may lack some symmetries
		return ctx.Err()
	}
	for _, child := range slices.Concat(children...) {
		child.birth = p.births
		p.births++
		heap.Push(&p.queue, child)
	}
	return nil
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
type taskQueue []*Task

// hasLarge reports whether some task is worth splitting.
func (q taskQueue) hasLarge() bool { return len(q) > 0 && q[0].size > workformat.SmallTask }

func (q *taskQueue) takeLargest() *Task { return heap.Pop(q).(*Task) }

func (q taskQueue) Len() int      { return len(q) }
func (q taskQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *taskQueue) Push(t any)   { *q = append(*q, t.(*Task)) }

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
