package shape

import (
	"context"
	"math/big"

	"example.com/polycond/rational"
)

// FromInequalitiesForOracle is [FromInequalities] for a caller who needs only a linear
// oracle. A block that may have vastly too many vertices becomes a [System] at once,
// without the many seconds that it takes to give up the search for them.
func FromInequalitiesForOracle(ctx context.Context, inequalities, equations rational.Matrix) (Shape, error) {
	return fromBlocks(ctx, inequalities, equations, func(ctx context.Context, inequalities, equations rational.Matrix) (Shape, error) {
		dimension := inequalities.Columns() - 1 - len(equations)
		if mayHaveVastlyManyVertices(len(inequalities), dimension) {
			return newSystem(ctx, inequalities, equations)
		}
		return fromBlock(ctx, inequalities, equations)
	})
}

// mayHaveVastlyManyVertices goes by the upper bound theorem: m facets in dimension d
// allow about C(m − ⌈d/2⌉, ⌊d/2⌋) vertices. Polytopes with structure have far fewer, so
// the bar is far above the limit on a list. A wrong guess costs time or the list, and
// never a wrong shape.
func mayHaveVastlyManyVertices(m, d int) bool {
	const bitsOfBar = 40
	if d < 1 || m <= d {
		return false
	}
	return new(big.Int).Binomial(int64(m-(d+1)/2), int64(d/2)).BitLen() > bitsOfBar
}
