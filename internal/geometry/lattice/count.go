package lattice

import (
	"context"
	"math/big"
	"sync"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/parallel"
)

// A lineage lists the orbits that the walk took one child for on its way to a node.
// It is nil if each of them had one child only.
type lineage struct {
	parent  *lineage
	cutters []int32 // one for each child in the orbit
}

// through returns the lineage of the child that is walked for an orbit.
func (g *lineage) through(o orbit, classes [][]int32) *lineage {
	if len(o.classes) == 1 {
		return g
	}
	cutters := make([]int32, len(o.classes))
	for i, class := range o.classes {
		cutters[i] = classes[class][0]
	}
	return &lineage{parent: g, cutters: cutters}
}

// Count returns the number of proper faces of each dimension, on all cores.
//
// Where the walk takes one child for an orbit of n, a face that lies in k of those n
// children counts n/k times: summed over the whole orbit, each face then counts once.
func (l *Lattice) Count(ctx context.Context, root Node) ([]*big.Int, error) {
	const allCores = 0
	tasks, err := l.Plan(ctx, root, allCores, func([]int32, int) bool { return false })
	if err != nil {
		return nil, err
	}
	var mutex sync.Mutex // guards totals
	totals := make([]big.Rat, l.dimension)
	err = parallel.Each(ctx, allCores, len(tasks), 1, func() func(int) {
		t := l.newTally(ctx)
		walker := l.NewWalker(t.visit)
		return func(i int) {
			walker.Walk(ctx, tasks[i])
			mutex.Lock()
			defer mutex.Unlock()
			t.moveTo(totals)
		}
	})
	if err != nil || ctx.Err() != nil { // the last task may have been cut short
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
	ctx       context.Context
	visited   int64
	plain     []int64 // by dimension, the faces that stand for themselves
	weighted  map[weightedFace]int64
	lastHolds []int64 // for each cutter, the value of visited when it last held the face
}

// A weightedFace stands for a number of faces that need not be whole.
type weightedFace struct {
	dimension int
	weight    intvec.Ratio
}

func (l *Lattice) newTally(ctx context.Context) *tally {
	return &tally{
		ctx:       ctx,
		plain:     make([]int64, l.dimension),
		weighted:  make(map[weightedFace]int64),
		lastHolds: make([]int64, l.cutters),
	}
}

func (t *tally) visit(f *Face) Step {
	t.visited++
	if t.visited%256 == 0 && t.ctx.Err() != nil {
		return Stop
	}
	if f.lineage == nil {
		t.plain[f.Dimension()]++
	} else {
		t.weighted[weightedFace{dimension: f.Dimension(), weight: t.weight(f)}]++
	}
	return Continue
}

// weight returns the product of n/k over the orbits of the face's lineage.
func (t *tally) weight(f *Face) intvec.Ratio {
	for _, c := range f.closure {
		t.lastHolds[c] = t.visited
	}
	weight := intvec.Whole(intvec.Of(1))
	for orbit := f.lineage; orbit != nil; orbit = orbit.parent {
		var holding int64
		for _, c := range orbit.cutters {
			if t.lastHolds[c] == t.visited {
				holding++
			}
		}
		weight = weight.Mul(intvec.Ratio{Num: intvec.Of(int64(len(orbit.cutters))), Den: intvec.Of(holding)})
	}
	return weight
}

// moveTo adds the tally to totals, and empties it.
func (t *tally) moveTo(totals []big.Rat) {
	for d, count := range t.plain {
		totals[d].Add(&totals[d], big.NewRat(count, 1))
	}
	for face, count := range t.weighted {
		total := &totals[face.dimension]
		total.Add(total, face.weight.Mul(intvec.Whole(intvec.Of(count))).Rat())
	}
	clear(t.plain)
	clear(t.weighted)
}
