package lattice

import (
	"context"
	"math/big"
	"sync"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/parallel"
)

// A lineage lists the orbits that the walk stood in for on its way to a node.
type lineage struct {
	parent  *lineage
	cutters []int32 // one for each child in the orbit
}

// Count returns the number of proper faces of each dimension, on all cores.
//
// Where the walk takes one child for an orbit of n, a face that lies in k of those n
// children counts n/k times: summed over the whole orbit, each face then counts once.
func (l *Lattice) Count(ctx context.Context, root Node) ([]*big.Int, error) {
	tasks, err := l.Plan(ctx, root, 0, func([]int32, int) bool { return false })
	if err != nil {
		return nil, err
	}
	var mutex sync.Mutex
	totals := make([]big.Rat, l.dimension)
	err = parallel.Each(ctx, 0, len(tasks), 1, func() func(int) {
		t := &tally{ctx: ctx, plain: make([]int64, l.dimension), shares: make(map[share]int64), holds: make([]int64, l.cutters)}
		walker := l.NewWalker(t.visit)
		return func(i int) {
			walker.Walk(tasks[i])
			mutex.Lock()
			defer mutex.Unlock()
			t.moveTo(totals)
		}
	})
	if err != nil || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	counts := make([]*big.Int, len(totals))
	for d := range totals {
		counts[d] = totals[d].Num()
	}
	return counts, nil
}

// A tally is one goroutine's count.
type tally struct {
	ctx     context.Context
	visited int64
	plain   []int64 // by dimension, the faces that stand for themselves
	shares  map[share]int64
	holds   []int64 // equals visited for the cutters that hold the current face
}

type share struct {
	dimension int
	weight    intvec.Ratio
}

func (t *tally) visit(f *Face) Step {
	if t.visited++; t.visited%1024 == 0 && t.ctx.Err() != nil {
		return Stop
	}
	if f.lineage == nil {
		t.plain[f.Dimension()]++
		return Continue
	}
	for _, c := range f.closure {
		t.holds[c] = t.visited
	}
	weight := intvec.Whole(intvec.Of(1))
	for orbit := f.lineage; orbit != nil; orbit = orbit.parent {
		var holding int64
		for _, c := range orbit.cutters {
			if t.holds[c] == t.visited {
				holding++
			}
		}
		weight = weight.Mul(intvec.Ratio{Num: intvec.Of(int64(len(orbit.cutters))), Den: intvec.Of(holding)})
	}
	t.shares[share{f.Dimension(), weight}]++
	return Continue
}

func (t *tally) moveTo(totals []big.Rat) {
	for d, count := range t.plain {
		totals[d].Add(&totals[d], big.NewRat(count, 1))
	}
	for s, count := range t.shares {
		totals[s.dimension].Add(&totals[s.dimension], s.weight.Mul(intvec.Whole(intvec.Of(count))).Rat())
	}
	clear(t.plain)
	clear(t.shares)
}
