// Package faces computes the convex hull and the faces of a finite set of
// rational atoms, and the vertices of a system of inequalities, exactly.
//
// Atoms may repeat, need not be vertices, and need not span their space. They are
// numbered from 0, and a face is described by all the atoms that lie on it.
package faces

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/hull"
	"example.com/polycond/internal/geometry/lattice"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/geometry/symmetry"
	"example.com/polycond/rational"
)

// A Polytope is the convex hull of a list of atoms. It is safe for concurrent use.
type Polytope struct {
	space   *space.Space
	lift    space.Lift
	atomsAt [][]int // for each distinct point, the atoms there
	facets  []hull.Facet
}

// A Facet is a face of one dimension less than the polytope.
type Facet struct {
	// ⟨Normal, x⟩ ≥ Offset holds on the polytope, with equality on the facet.
	// Normal is an integer vector parallel to the polytope's affine hull.
	Normal rational.Vector
	Offset *big.Rat
	Atoms  []int
}

// An Equation ⟨Normal, x⟩ = Offset holds on all of the polytope.
type Equation struct {
	Normal rational.Vector
	Offset *big.Rat
}

// A Face is a nonempty proper face.
type Face struct {
	Dimension int
	Atoms     []int
}

// New computes the hull of atoms, one per row, of which two must differ.
func New(ctx context.Context, atoms rational.Matrix) (*Polytope, error) {
	return NewWithin(ctx, atoms, nil)
}

// NewWithin is [New] for atoms that are the vertices of a system, as [Vertices] gives
// them. It picks the facets from the system's inequalities and does not search for them,
// which can take far longer. The system's equations are not needed.
//
// Inequalities that visibly belong to other atoms are ignored, and nil stands for none.
// But the caller answers for it that no facet is missing from them.
func NewWithin(ctx context.Context, atoms, inequalities rational.Matrix) (*Polytope, error) {
	if err := atoms.Validate(); err != nil {
		return nil, fmt.Errorf("atoms: %w", err)
	}
	for i, row := range inequalities {
		if err := row.Validate(atoms.Columns() + 1); err != nil {
			return nil, fmt.Errorf("inequality %d %w", i+1, err)
		}
	}
	points := intvec.Points(atoms)
	first, pointOf := space.Distinct(points, intvec.NewForm(nil))
	if len(first) < 2 {
		return nil, errors.New("there are fewer than two distinct atoms")
	}
	p := &Polytope{atomsAt: make([][]int, len(first))}
	for atom, point := range pointOf {
		p.atomsAt[point] = append(p.atomsAt[point], atom)
	}
	if err := p.findFacets(ctx, intvec.Select(points, first), intvec.Planes(inequalities)); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Polytope) findFacets(ctx context.Context, points, planes []intvec.Vec) (err error) {
	p.space, err = space.New(ctx, points, intvec.NewForm(nil))
	if err != nil {
		return err
	}
	p.lift, err = p.space.NewLift(ctx)
	if err != nil {
		return err
	}
	given, err := p.space.Restrict(ctx, planes)
	if err != nil {
		return err
	}
	p.facets, err = hull.Facets(ctx, p.space.Chart, hull.Options{Given: given})
	return err
}

// Dimension returns the dimension of the polytope's affine hull.
func (p *Polytope) Dimension() int { return p.space.Dimension() }

// Vertices returns the first atom at each vertex, in increasing order.
func (p *Polytope) Vertices() []int {
	var vertices []int
	for point, isVertex := range hull.IsVertex(len(p.atomsAt), p.Dimension(), p.pointLists()) {
		if isVertex {
			vertices = append(vertices, p.atomsAt[point][0])
		}
	}
	return vertices
}

// Facets returns the facets.
func (p *Polytope) Facets() []Facet {
	facets := make([]Facet, len(p.facets))
	for i, f := range p.facets {
		normal := p.lift.Normal(f.Plane.Unpack().Front()).Primitive()
		offset := intvec.Value(normal, p.space.Points[f.Points[0]])
		facets[i] = Facet{Normal: normal.Over(intvec.Of(1)), Offset: offset.Rat(), Atoms: p.atoms(f.Points)}
	}
	return facets
}

// Equations returns independent equations, with integer coefficients, that define
// the polytope's affine hull. There are none when it is full-dimensional.
func (p *Polytope) Equations() []Equation {
	var equations []Equation
	for _, plane := range p.space.Equations() {
		offset := intvec.Whole(plane.Last().Neg())
		equations = append(equations, Equation{Normal: plane.Front().Over(intvec.Of(1)), Offset: offset.Rat()})
	}
	return equations
}

// Faces yields every nonempty proper face once, depth first. Memory use does not
// grow with their number.
func (p *Polytope) Faces() iter.Seq[Face] {
	return func(yield func(Face) bool) {
		l := p.lattice()
		walker := l.NewWalker(func(f *lattice.Face) lattice.Step {
			if !yield(Face{Dimension: f.Dimension(), Atoms: p.atoms(f.Points())}) {
				return lattice.Stop
			}
			return lattice.Continue
		})
		walker.Walk(context.Background(), lattice.Whole(l.Root(nil)))
	}
}

// FVector counts the proper faces of each dimension, vertices first. It uses all
// cores and the polytope's symmetries, so it can count far more than it could list.
func (p *Polytope) FVector(ctx context.Context) ([]*big.Int, error) {
	sameLabels := make([]int32, len(p.atomsAt))
	symmetries, err := symmetry.Generators(ctx, p.space.Points, p.space.Form, sameLabels)
	if err != nil {
		return nil, err
	}
	l := p.lattice()
	return l.Count(ctx, l.Root(symmetries))
}

func (p *Polytope) lattice() *lattice.Lattice {
	return lattice.New(len(p.atomsAt), p.Dimension(), p.pointLists())
}

func (p *Polytope) pointLists() [][]int32 {
	lists := make([][]int32, len(p.facets))
	for i, f := range p.facets {
		lists[i] = f.Points
	}
	return lists
}

// atoms returns the atoms at the given points, in increasing order.
func (p *Polytope) atoms(points []int32) []int {
	atoms := make([]int, 0, len(points))
	for _, point := range points {
		atoms = append(atoms, p.atomsAt[point]...)
	}
	slices.Sort(atoms)
	return atoms
}
