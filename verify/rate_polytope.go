package verify

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/quadratic"
)

// A polytope is a problem's feasible set, in the forms that rates and audits need.
type polytope struct {
	shape  shape.Shape
	atoms  rational.Matrix // nil if they are too many to list
	domain func() *quadratic.Domain

	forms sync.Map // from the address of a metric's first row to its quadratic.Form
}

// formOf is [quadratic.FormOf], once for each metric. At 1,000 rows that takes a second.
func (p *polytope) formOf(metric rational.Matrix) quadratic.Form {
	if metric == nil {
		return nil
	}
	form, isKnown := p.forms.Load(&metric[0])
	if !isKnown {
		form = quadratic.FormOf(metric)
		p.forms.Store(&metric[0], form)
	}
	return form.(quadratic.Form)
}

// polytope needs a valid problem.
func (p Problem) polytope() *polytope {
	on := &polytope{shape: p.Shape, atoms: p.Atoms}
	if on.shape == nil {
		on.shape, _ = shape.NewList(p.Atoms) // Validate has made the same check
	}
	if on.atoms == nil {
		on.atoms, _ = shape.Atoms(on.shape) // the only error is that they are too many
	}
	on.domain = sync.OnceValue(func() *quadratic.Domain { return quadratic.NewDomain(on.shape, on.atoms) })
	return on
}

func (p *polytope) isDescribed() bool {
	_, isList := p.shape.(*shape.List)
	return !isList
}

// mostPaired is the number of atoms up to which a described polytope is measured pair by
// pair. It takes in the l1 ball with the most coordinates that a matrix may have.
const mostPaired = 2 * maxObjectiveSize

// isMeasuredByPairs reports whether a certificate may ask for a look at every pair of atoms.
func (p *polytope) isMeasuredByPairs() bool {
	return p.atoms != nil && (len(p.atoms) <= mostPaired || !p.isDescribed())
}

// A diameter bounds the greatest (a−a′)ᵀM(a−a′) over pairs of atoms from above.
type diameter struct {
	squared *big.Rat
	exact   bool

	// stretch, unless it is nil, is a Λ with M ≼ Λ·I along the polytope, and squared is Λ
	// times the shape's own squared diameter.
	stretch *big.Rat
}

// diameter measures the polytope in a metric, which is nil for the identity.
func (p *polytope) diameter(ctx context.Context, metric rational.Matrix) (diameter, error) {
	stretch := scalarOf(metric)
	if p.isMeasuredByPairs() && (stretch == nil || !p.isDescribed()) {
		return p.listDiameter(ctx, metric)
	}
	euclidean, exact, err := shape.DiameterSquared(ctx, p.shape)
	if err != nil {
		return diameter{}, err
	}
	if !exact && p.isMeasuredByPairs() {
		return p.listDiameter(ctx, metric)
	}
	if stretch == nil {
		exact = false
		stretch, err = await(ctx, func() (*big.Rat, error) { return p.alongside(metric).greatestStretch(), nil })
		if err != nil {
			return diameter{}, err
		}
	}
	return diameter{squared: new(big.Rat).Mul(stretch, euclidean), exact: exact, stretch: stretch}, nil
}

// scalarOf returns t if the metric is t·I, and otherwise nil.
func scalarOf(metric rational.Matrix) *big.Rat {
	if metric == nil {
		return big.NewRat(1, 1)
	}
	diagonal := diagonalOf(metric)
	if isDiagonal(metric) && areEqual(leastEntry(diagonal), greatestEntry(diagonal)) {
		return diagonal[0]
	}
	return nil
}

// listDiameter takes the cheaper of two exact ways. Many atoms in few dimensions are best
// screened in floats, but that needs an orthogonal basis, which takes elimination.
func (p *polytope) listDiameter(ctx context.Context, metric rational.Matrix) (diameter, error) {
	const secondsPerPair = 4e-7
	measure := p.diameterByPairs
	if n := float64(len(p.atoms)); n*n/2*secondsPerPair > eliminationCost(metric, p.atoms.Columns()) {
		measure = func(ctx context.Context, metric rational.Matrix) (*big.Rat, error) {
			return diameterSquared(ctx, p.atoms, metric)
		}
	}
	squared, err := measure(ctx, metric)
	return diameter{squared: squared, exact: true}, err
}

// diameterByPairs expands each squared distance as ⟨a,Ma⟩ − 2⟨a,Mb⟩ + ⟨b,Mb⟩.
func (p *polytope) diameterByPairs(ctx context.Context, metric rational.Matrix) (*big.Rat, error) {
	form := p.formOf(metric)
	atoms := p.domain().Listed
	squares := make([]intvec.Ratio, len(atoms))
	for i, atom := range atoms {
		squares[i] = form.Square(atom)
	}
	longestFirst := allAtoms(len(atoms))
	slices.SortFunc(longestFirst, func(i, j int) int { return squares[j].Cmp(squares[i]) })

	greatest := intvec.Whole(intvec.Of(0))
	for done, i := range longestFirst {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// No two of the rest are farther apart than twice the length of this one.
		if squares[i].Mul(intvec.Whole(intvec.Of(4))).Cmp(greatest) <= 0 {
			break
		}
		image := form.Apply(atoms[i])
		for _, j := range longestFirst[done+1:] {
			cross := image.DotRatio(atoms[j])
			if squared := squares[i].Sub(cross).Sub(cross.Sub(squares[j])); squared.Cmp(greatest) > 0 {
				greatest = squared
			}
		}
	}
	return greatest.Rat(), nil
}

// lowestAtoms returns the listed atoms at which ⟨cost,·⟩ is least, and how far each atom
// rises above them, times the cost's denominator.
func (p *polytope) lowestAtoms(cost quadratic.Vector) (lowest []int, rises []intvec.Ratio) {
	rises = p.domain().Levels(cost)
	least := rises[p.domain().Lowest(cost).Index]
	for i, level := range rises {
		rises[i] = level.Sub(least)
		if rises[i].Num.Sign() == 0 {
			lowest = append(lowest, i)
		}
	}
	return lowest, rises
}
