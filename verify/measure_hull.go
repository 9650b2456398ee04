package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
)

// supportingFace returns the atoms of the smallest face that holds u, and none if
// u is outside their hull.
//
// They are the atoms that can have positive weight in Σ wᵢ(aᵢ − u) = 0. Those w
// form a cone, so one program finds them all: maximise Σ min(wᵢ, 1).
func supportingFace(ctx context.Context, atoms rational.Matrix, u rational.Vector) ([]int, error) {
	zero, one := new(big.Rat), big.NewRat(1, 1)
	p := exactlp.Problem{Maximise: true}
	var columns rational.Matrix
	for _, atom := range atoms {
		p.Variables = append(p.Variables,
			exactlp.Variable{Cost: one, Bounds: exactlp.Bounds{Lower: zero, Upper: one}},
			exactlp.Variable{Bounds: exactlp.AtLeast(zero)})
		offset := atom.Sub(u)
		columns = append(columns, offset, offset)
	}
	p.Constraints = equationsOf(columns, rational.Zeros(len(u)))
	solution, err := exactlp.Solve(ctx, p) // optimal, as w = 0 is feasible
	if err != nil {
		return nil, err
	}
	var face []int
	for i := range atoms {
		if solution.Primal[2*i].Sign() > 0 {
			face = append(face, i)
		}
	}
	return face, nil
}

// equationsOf returns the constraints Σ xⱼ·columns[j] = rhs.
func equationsOf(columns rational.Matrix, rhs rational.Vector) []exactlp.Constraint {
	equations := make([]exactlp.Constraint, len(rhs))
	for i, row := range columns.Transpose() {
		equations[i] = exactlp.Constraint{Terms: exactlp.Terms(row), Bounds: exactlp.EqualTo(rhs[i])}
	}
	return equations
}

// checkAnchors reports an error unless there are atoms, and points in their hull.
func checkAnchors(ctx context.Context, atoms, points rational.Matrix) error {
	if err := atoms.Validate(); err != nil {
		return fmt.Errorf("atoms: %w", err)
	}
	if len(points) == 0 {
		return errors.New("there is no point to measure at")
	}
	for k, point := range points {
		name := "the point"
		if len(points) > 1 {
			name = fmt.Sprintf("anchor %d", k+1)
		}
		if err := point.Validate(atoms.Columns()); err != nil {
			return fmt.Errorf("%s %w", name, err)
		}
		if face, err := supportingFace(ctx, atoms, point); err != nil {
			return err
		} else if face == nil {
			return fmt.Errorf("%s, %s, is outside the polytope", name, point)
		}
	}
	return nil
}

func barycentreOf(points rational.Matrix) rational.Vector {
	return points.Combine(slices.Repeat(rational.Vector{big.NewRat(1, int64(len(points)))}, len(points)))
}

// differencesOf returns every a − b, once each, for a in as and b in bs.
func differencesOf(as, bs rational.Matrix) rational.Matrix {
	var differences rational.Matrix
	for _, a := range as {
		for _, b := range bs {
			differences = append(differences, a.Sub(b))
		}
	}
	return withoutRepeats(differences)
}

func withoutRepeats(points rational.Matrix) (distinct rational.Matrix) {
	seen := map[string]bool{}
	for _, point := range points {
		if key := point.String(); !seen[key] {
			seen[key], distinct = true, append(distinct, point)
		}
	}
	return distinct
}

// eachSupport calls visit, concurrently, with every affinely independent set of at
// most size atoms. It stops at the first error.
func eachSupport(ctx context.Context, atoms rational.Matrix, size, jobs int, visit func(context.Context, rational.Matrix) error) error {
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(parallel.Jobs(jobs))
	var extend func(support, candidates rational.Matrix)
	extend = func(support, candidates rational.Matrix) {
		for k := 0; k < len(candidates) && len(support) < size && running.Err() == nil; k++ {
			larger := append(slices.Clip(support), candidates[k])
			if differencesOf(larger, larger[:1]).Rank() == len(support) {
				group.Go(func() error { return visit(running, larger) })
				extend(larger, candidates[k+1:])
			}
		}
	}
	extend(nil, withoutRepeats(atoms))
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

// A runningMinimum is the least number offered so far. It is safe for concurrent use.
type runningMinimum struct {
	mutex sync.Mutex
	least *big.Rat // nil before the first offer
}

func (m *runningMinimum) offer(x *big.Rat) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.least == nil || x.Cmp(m.least) < 0 {
		m.least = x
	}
}

// exceeds reports whether x would be a new minimum.
func (m *runningMinimum) exceeds(x *big.Rat) bool {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.least == nil || x.Cmp(m.least) < 0
}
