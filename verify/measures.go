package verify

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"example.com/polycond/faces"
	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

// MeasuresOptions ask for the measures that need more than the atoms.
type MeasuresOptions struct {
	// Anchors are points of the polytope. Their hull is AZ for the localised measures.
	Anchors rational.Matrix
	// Direction is r for the directional width, at the one anchor.
	Direction rational.Vector
	// X and Z are convex weights on the atoms, for Φ(A,x,z).
	X, Z rational.Vector
	// ByDefinition computes every measure from its definition, whatever the cost.
	ByDefinition bool
	// Jobs is the number of goroutines; 0 means one per core.
	Jobs int
	// Source is as in [Options].
	Source shape.Shape
	// Begin, if it is set, is told the name of each costly measure as its work begins.
	Begin func(measure string)
}

func (o MeasuresOptions) begin(measure string) {
	if o.Begin != nil {
		o.Begin(measure)
	}
}

// Measures holds the paper's condition measures of one polytope. Those that the
// options did not ask for are nil.
type Measures struct {
	Phi                        *Result // with the diameter
	PyramidalWidth             *Measurement
	VertexFacetDistanceSquared *big.Rat

	LocalPhi                *Result      // Theorem 3's lower bound on AnchoredPhi
	AnchoredPhi             *Measurement // Φ(A,Z); for one anchor, the restricted width about it
	DirectionalWidthSquared *big.Rat

	Pair       *PairResult // Φ(A,x,z)
	PairOnFace *PairResult // Proposition 2, on the smallest face that holds Az
}

// A Measurement is a measure whose definition may be too costly to follow.
type Measurement struct {
	Squared *big.Rat
	Source  Source
}

// A Source says where a [Measurement] comes from.
type Source string

// The sources. All but the last give the exact value.
const (
	FromDefinition    Source = "definition"
	FromTheorem2      Source = "theorem 2"       // the pyramidal width is Φ
	FromTheorem3      Source = "theorem 3"       // its bound is attained when AZ is a whole face
	FromTheorem3Bound Source = "theorem 3 bound" // only a lower bound
)

func (s Source) String() string { return string(s) }

// AllMeasures computes each measure by its own method. Where a definition would
// take more than some seconds, judged from the size of the input alone, a theorem
// takes its place and the [Measurement] says which.
func AllMeasures(ctx context.Context, atoms rational.Matrix, options MeasuresOptions) (*Measures, error) {
	m := new(Measures)
	// The cheap measures come first, since they also find the faults in the options.
	if err := m.measureAtAnchors(ctx, atoms, options); err != nil {
		return nil, err
	}
	if err := m.measurePair(ctx, atoms, options); err != nil {
		return nil, err
	}
	if err := m.measurePhi(ctx, atoms, options); err != nil {
		return nil, err
	}
	options.begin("vertex-facet distance")
	polytope, err := faces.NewWithin(ctx, atoms, inequalitiesOf(options.Source, atoms))
	if err != nil {
		return nil, err
	}
	m.VertexFacetDistanceSquared, err = vertexFacetDistance(ctx, atoms, polytope)
	if err != nil {
		return nil, err
	}
	if err := m.measurePyramidalWidth(ctx, atoms, polytope, options); err != nil {
		return nil, err
	}
	if options.Anchors == nil {
		return m, nil
	}
	if err := m.measureLocally(ctx, atoms, polytope, options); err != nil {
		return nil, err
	}
	return m, nil
}

// measureAtAnchors checks the anchors, and measures the directional width if it is asked for.
func (m *Measures) measureAtAnchors(ctx context.Context, atoms rational.Matrix, options MeasuresOptions) (err error) {
	switch {
	case options.Direction != nil && len(options.Anchors) != 1:
		err = errors.New("the directional width needs exactly one point")
	case options.Direction != nil:
		m.DirectionalWidthSquared, err = DirectionalWidthSquared(ctx, atoms, options.Direction, options.Anchors[0])
	case options.Anchors != nil:
		err = checkAnchors(ctx, atoms, options.Anchors)
	}
	return err
}

func (m *Measures) measurePair(ctx context.Context, atoms rational.Matrix, options MeasuresOptions) (err error) {
	if options.X == nil && options.Z == nil {
		return nil
	}
	m.Pair, err = PairPhi(ctx, atoms, options.X, options.Z)
	if err != nil {
		return err
	}
	face, err := supportingFace(ctx, atoms, atoms.Combine(options.Z))
	if err != nil {
		return err
	}
	m.PairOnFace, err = longestSegment(ctx, atoms, atoms.Rows(face), options.X, options.Z)
	return err
}

func (m *Measures) measurePhi(ctx context.Context, atoms rational.Matrix, options MeasuresOptions) (err error) {
	options.begin("facial distance")
	m.Phi, err = Phi(ctx, atoms, Options{Jobs: options.Jobs, Source: options.Source})
	if err != nil || !m.Phi.DiameterIsBound {
		return err
	}
	// A rule may only bound the diameter, where the walk measures it.
	m.Phi, err = Phi(ctx, atoms, Options{Jobs: options.Jobs, Source: options.Source, Walk: true})
	return err
}

func (m *Measures) measurePyramidalWidth(ctx context.Context, atoms rational.Matrix, polytope *faces.Polytope, options MeasuresOptions) (err error) {
	if !options.ByDefinition && !canAffordPyramidalWidth(atoms, polytope) {
		m.PyramidalWidth = &Measurement{Squared: m.Phi.Squared, Source: FromTheorem2}
		return nil
	}
	options.begin("pyramidal width")
	m.PyramidalWidth = &Measurement{Source: FromDefinition}
	m.PyramidalWidth.Squared, err = pyramidalWidth(ctx, atoms, polytope, options.Jobs)
	return err
}

func (m *Measures) measureLocally(ctx context.Context, atoms rational.Matrix, polytope *faces.Polytope, options MeasuresOptions) (err error) {
	options.begin("localised measures")
	// The smallest face that holds the anchors is the smallest that holds their mean.
	m.LocalPhi, err = Phi(ctx, atoms, Options{Point: barycentreOf(options.Anchors), Jobs: options.Jobs, Source: options.Source})
	if err != nil {
		return err
	}
	if options.ByDefinition || canAffordAnchoredPhi(atoms, options.Anchors, polytope) {
		m.AnchoredPhi = &Measurement{Source: FromDefinition}
		m.AnchoredPhi.Squared, err = anchoredPhi(ctx, atoms, options.Anchors, polytope, options.Jobs)
		return err
	}
	m.AnchoredPhi = &Measurement{Squared: m.LocalPhi.Squared, Source: FromTheorem3}
	for _, vertex := range polytope.Vertices() {
		if slices.Contains(m.LocalPhi.Root, vertex) && !slices.ContainsFunc(options.Anchors, atoms[vertex].Equal) {
			m.AnchoredPhi.Source = FromTheorem3Bound
		}
	}
	return nil
}
