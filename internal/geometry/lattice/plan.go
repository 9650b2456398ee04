package lattice

import (
	"container/heap"
	"context"
	"encoding/binary"
	"hash"
	"math/bits"
	"slices"

	"example.com/polycond/internal/parallel"
)

// A Task is a part of the walk: one face, alone or with the nodes below it.
type Task struct {
	node  Node
	alone bool
	size  uint64 // a rough count of its faces
	birth int    // breaks ties, so that a plan is reproducible
}

// Whole returns the walk from root as a single task.
func Whole(root Node) Task { return Task{node: root} }

// Plan cuts the walk from root into tasks, largest first, by splitting the
// largest until there are enough for any number of workers. Where skip is true of
// a node's items and depth, that node and those below it are left out.
//
// Checkpoints and shard parts name tasks by position, so a change to the plan, or
// to the order of children, is a change to those file formats.
func (l *Lattice) Plan(ctx context.Context, root Node, jobs int, skip func(items []int32, depth int) bool) ([]Task, error) {
	const smallest, atOnce = 1 << 6, 8
	queue, wanted, births := &taskQueue{}, l.tasksWanted(root), 0
	var alone []Task
	for splitting := []Node{root}; len(splitting) > 0; {
		children := make([][]Node, len(splitting))
		if err := parallel.For(ctx, jobs, len(splitting), 1, func(i int) { children[i] = l.children(splitting[i]) }); err != nil {
			return nil, err
		}
		for _, child := range slices.Concat(children...) {
			if !skip(child.items, child.depth) {
				heap.Push(queue, Task{node: child, size: l.estimate(child), birth: births})
				births++
			}
		}
		splitting = nil
		for len(splitting) < atOnce && queue.Len() > 0 && queue.Len()+len(alone) < wanted && (*queue)[0].size > smallest {
			largest := heap.Pop(queue).(Task).node
			splitting, alone = append(splitting, largest), append(alone, Task{node: largest, alone: true})
		}
	}
	tasks := make([]Task, 0, queue.Len()+len(alone))
	for queue.Len() > 0 {
		tasks = append(tasks, heap.Pop(queue).(Task))
	}
	return slices.Concat(tasks, alone), nil
}

// tasksWanted grows with the square root of the walk, so that both the cost of
// planning and the length of a task stay small beside the whole.
func (l *Lattice) tasksWanted(root Node) int {
	const fewestBits, mostBits = 4, 16
	sizeBits := bits.Len64(l.estimate(root)) - len(root.group)
	return 1 << min(max(sizeBits/2-2, fewestBits), mostBits)
}

// estimate guesses the number of nodes below n. Each is cut out by a set of open
// cutters, and holds one of n's items.
func (l *Lattice) estimate(n Node) uint64 {
	const ceiling = 1 << 62
	rank := l.dimension - n.depth
	var bySets, choices uint64 = 1, 1
	for k := 1; k <= min(rank, n.open) && bySets < ceiling; k++ {
		high, low := bits.Mul64(choices, uint64(n.open-k+1))
		if choices = low / uint64(k); high != 0 {
			choices = ceiling
		}
		bySets += min(choices, ceiling)
	}
	if bits.Len(uint(len(n.items)))+rank >= 62 {
		return min(bySets, ceiling)
	}
	return min(bySets, uint64(len(n.items))<<rank)
}

// Fingerprint adds the task's identity to h.
func (t Task) Fingerprint(h hash.Hash) {
	for _, field := range []any{t.alone, int32(len(t.node.items)), t.node.items} {
		_ = binary.Write(h, binary.LittleEndian, field) // a hash never fails to write
	}
}

// A taskQueue is a heap with the largest task on top.
type taskQueue []Task

func (q taskQueue) Len() int      { return len(q) }
func (q taskQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *taskQueue) Push(t any)   { *q = append(*q, t.(Task)) }

func (q taskQueue) Less(i, j int) bool {
	return q[i].size > q[j].size || q[i].size == q[j].size && q[i].birth < q[j].birth
}

func (q *taskQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
