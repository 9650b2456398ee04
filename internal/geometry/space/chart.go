package space

import (
	"context"

	"example.com/polycond/internal/arith/intvec"
)

// ToChart is the linear map from ambient to chart coordinates. Unless the metric
// flattens some direction, it just picks the pivot columns of the directions, which
// keeps the hull's numbers short. Otherwise it takes the products with the axes.
func (s *Space) ToChart(v intvec.Vec) intvec.Vec {
	if s.isFlattened() {
		return intvec.Build(s.Dimension(), func(k int) intvec.Int { return intvec.Dot(s.axes[k].image, v) })
	}
	return intvec.Build(s.Dimension(), func(k int) intvec.Int { return v.At(s.directions.Pivots[k]) })
}

// Restrict returns, for each ambient plane, the primitive plane on the chart that has
// the same signs at the points of the space. It returns nil if the metric flattens some
// direction, as the facets of that projection are not among the polytope's own.
func (s *Space) Restrict(ctx context.Context, planes []intvec.Vec) ([]intvec.Vec, error) {
	if s.isFlattened() {
		return nil, nil
	}
	// A step of 1 along chart coordinate k is direction k divided by its pivot entry.
	// So that coordinate's coefficient is ⟨plane, direction⟩/pivot. All is scaled by common.
	rows, pivots := s.directions.Rows, s.directions.Pivots
	common := intvec.Of(1)
	for k, row := range rows {
		common = intvec.LCM(common, row.At(pivots[k]))
	}
	var restricted []intvec.Vec
	for _, plane := range planes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		functional := intvec.Build(len(rows), func(k int) intvec.Int {
			return intvec.Dot(rows[k], plane).Mul(common.Quo(rows[k].At(pivots[k])))
		})
		// The constant term makes the two agree at the first point.
		atFirst := intvec.Dot(plane, s.Points[0]).Mul(common)
		constant := atFirst.Sub(intvec.Dot(functional, s.Chart[0]))
		restricted = append(restricted, functional.Scale(s.Chart[0].Last()).Append(constant).Primitive())
	}
	return restricted, nil
}

// A Lift turns functionals on the chart into ambient normals.
type Lift struct {
	rows []intvec.Vec // nil for the identity
}

// Normal returns the w in the direction space for which ⟨Kw,·⟩ is a positive multiple
// of the functional.
func (l Lift) Normal(functional intvec.Vec) intvec.Vec {
	if l.rows == nil {
		return functional
	}
	return intvec.Apply(l.rows, functional).Primitive()
}

// NewLift forms the matrix Σ direction·ToChart(direction)ᵀ/square over the axes, scaled
// to the least integers.
func (s *Space) NewLift(ctx context.Context) (Lift, error) {
	if s.isStandard() || s.Dimension() == 0 { // a single point has no facets to lift
		return Lift{}, nil
	}
	common := intvec.Of(1)
	for _, a := range s.axes {
		if err := ctx.Err(); err != nil {
			return Lift{}, err
		}
		common = intvec.LCM(common, a.square)
	}
	d := s.Dimension()
	directions := make([]intvec.Vec, d)
	charted := make([]intvec.Vec, d)
	for k, a := range s.axes {
		if err := ctx.Err(); err != nil {
			return Lift{}, err
		}
		directions[k] = a.direction
		charted[k] = s.ToChart(a.direction).Scale(common.Quo(a.square))
	}
	rows, err := multiplyTransposed(ctx, directions, charted)
	if err != nil {
		return Lift{}, err
	}
	return Lift{rows: rows}, divideByGCD(ctx, rows)
}

// multiplyTransposed returns the rows of AᵀB, given those of A and B.
func multiplyTransposed(ctx context.Context, a, b []intvec.Vec) ([]intvec.Vec, error) {
	columnsOfB := make([]intvec.Vec, b[0].Len())
	for j := range columnsOfB {
		columnsOfB[j] = intvec.Column(b, j)
	}
	product := make([]intvec.Vec, a[0].Len())
	entries := make([]intvec.Int, len(columnsOfB))
	for i := range product {
		columnOfA := intvec.Column(a, i)
		for j, columnOfB := range columnsOfB {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			entries[j] = intvec.Dot(columnOfA, columnOfB)
		}
		product[i] = intvec.New(entries)
	}
	return product, nil
}

// divideByGCD divides a matrix that is not 0 by the gcd of all its entries.
func divideByGCD(ctx context.Context, rows []intvec.Vec) error {
	var divisor intvec.Int
	for _, row := range rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		for j := range row.Len() {
			divisor = intvec.GCD(divisor, row.At(j))
		}
	}
	for i, row := range rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		rows[i] = intvec.Build(row.Len(), func(j int) intvec.Int { return row.At(j).Quo(divisor) })
	}
	return nil
}
