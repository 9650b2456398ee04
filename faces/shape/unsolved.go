package shape

import (
	"context"
	"fmt"
	"slices"

	"example.com/polycond/rational"
)

// NewSystem returns the polytope of a system as a [System], without seeking any of its
// vertices. Rows and errors are as for [FromInequalities].
func NewSystem(ctx context.Context, inequalities, equations rational.Matrix) (Shape, error) {
	rows := slices.Concat(inequalities, equations)
	if err := rows.Validate(); err != nil {
		return nil, fmt.Errorf("inequalities and equations: %w", err)
	}
	if err := checkCoordinates(rows.Columns() - 1); err != nil {
		return nil, fmt.Errorf("inequalities and equations: %w", err)
	}
	return newSystem(ctx, inequalities, equations)
}
