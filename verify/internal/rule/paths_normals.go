package rule

import (
	"context"
	"math"
	"math/big"

	"gonum.org/v1/gonum/mat"

	"example.com/polycond/internal/arith/dense"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/internal/signs"
)

const (
	// mostMeasuredEdges limits the work on the normals, which is cubic.
	mostMeasuredEdges = 1500

	// potentialScale is the potential difference that stands for 1.
	potentialScale = 1 << 24
)

// flowNormals are the normals qₑ of the deciding edges, times potentialScale. Each is
// the edge's unit vector less the differences of a potential, which add up to the same
// along every path. Then 1/Φ² is at most the greatest ‖Σyₑqₑ‖² over the 0/1 vectors y.
type flowNormals struct {
	potentials [][]int64
	gram       [][]float64 // roughly, and up to a factor
	relaxation *signs.Relaxation
}

// measure makes each normal as short as it can be. Its potential is then that of a unit
// current from the edge's head to its tail, with every edge a unit resistor.
func (g *network) measure(ctx context.Context, jobs int) (*flowNormals, error) {
	resistance := g.inverseLaplacian()
	f := new(flowNormals)
	normals := make(dense.Matrix, len(g.deciding))
	for k, own := range g.deciding {
		potential := make([]int64, g.nodes)
		for node := range potential {
			voltage := resistance.At(node, g.edges[own].To) - resistance.At(node, g.edges[own].From)
			potential[node] = int64(math.Round(potentialScale * voltage))
		}
		f.potentials = append(f.potentials, potential)
		for _, i := range g.used {
			entry := potential[g.edges[i].From] - potential[g.edges[i].To]
			if i == own {
				entry += potentialScale
			}
			normals[k] = append(normals[k], big.NewInt(entry))
		}
	}
	gram, err := dense.Gram(ctx, jobs, normals)
	if err != nil {
		return nil, err
	}
	f.gram, _ = gram.Floats() // the factor does not change which face is best
	f.relaxation, err = signs.Relax(ctx, jobs, gram)
	return f, err
}

// inverseLaplacian grounds the nodes that no used edge enters: the source, and those
// on no path. That makes the matrix definite.
func (g *network) inverseLaplacian() *mat.SymDense {
	laplacian := mat.NewSymDense(g.nodes, nil)
	add := func(i, j int, x float64) { laplacian.SetSym(i, j, laplacian.At(i, j)+x) }
	for _, i := range g.used {
		e := g.edges[i]
		add(e.From, e.From, 1)
		add(e.To, e.To, 1)
		add(e.From, e.To, -1)
	}
	for node, edges := range g.entering {
		if edges == 0 {
			add(node, node, 1)
		}
	}
	var factor mat.Cholesky
	inverse := mat.NewSymDense(g.nodes, nil)
	if factor.Factorize(laplacian) { //nolint:misspell // gonum's name
		_ = factor.InverseTo(inverse) // any potentials give a valid bound
	}
	return inverse
}

func (f *flowNormals) bound() *big.Rat {
	return over(f.relaxation.Bound, big.NewRat(potentialScale*potentialScale, 1))
}

func (f *flowNormals) addTo(proof *cert.PathsProof) {
	proof.Scale = potentialScale
	proof.Potentials = f.potentials
	proof.Signs = f.relaxation.Proof()
}
