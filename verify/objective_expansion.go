package verify

import (
	"context"
	"math/big"

	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/quadratic"
)

// An expansion is an objective h(Eu) + ⟨b,u⟩ on a polytope, multiplied out:
//
//	f(u) = ½⟨u,qu⟩ + ⟨linear,u⟩ + constant + Σ log(1 + exp(−⟨margins[i],u⟩)).
type expansion struct {
	objective Objective // as prepared
	polytope  *polytope

	q        rational.Matrix // nil when f is only stated
	linear   rational.Vector
	constant *big.Rat
	margins  rational.Matrix

	e             rational.Matrix // nil for the identity
	eGram         rational.Matrix // EᵀE, if it is known already
	inner         rational.Matrix // the Hessian of h, when it is a given matrix
	mu, lipschitz *big.Rat        // of h, when they are known without eigenvalues
	hasNoRidge    bool            // f is logistic, and mu is the loss's own curvature
	stated        *Stated
}

func (f *expansion) isQuadratic() bool { return f.q != nil && f.margins == nil }

// expand validates and prepares a problem, and multiplies it out.
func (p Problem) expand(ctx context.Context) (*expansion, error) {
	p, _, err := p.Prepare(ctx)
	if err != nil {
		return nil, err
	}
	return await(ctx, func() (*expansion, error) {
		on := p.polytope()
		f := p.Objective.expand(on)
		f.objective = p.Objective
		f.polytope = on
		return f, nil
	})
}

// await runs a long step of arithmetic that watches no context. If ctx ends first, it
// leaves the step to finish on its own.
func await[T any](ctx context.Context, step func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	done := make(chan outcome, 1)
	go func() {
		value, err := step()
		done <- outcome{value, err}
	}()
	select {
	case o := <-done:
		return o.value, o.err
	case <-ctx.Done():
		var nothing T
		return nothing, ctx.Err()
	}
}

func (o Quadratic) expand(p *polytope) *expansion {
	f := &expansion{q: o.Q, linear: orZeros(o.B, p), constant: new(big.Rat), e: o.E, inner: o.Q}
	if o.Constant != nil {
		f.constant = o.Constant
	}
	if o.E != nil {
		f.q = pullBack(o.Q, o.E)
	}
	return f
}

func (o LeastSquares) expand(p *polytope) *expansion {
	gram := gramOf(o.X)
	correlations := quadratic.VectorOf(o.Y).Combine(quadratic.VectorsOf(o.X)) // Xᵀy
	return &expansion{
		q:         gram,
		linear:    orZeros(o.B, p).Sub(correlations.Rats()),
		constant:  halfOf(o.Y.Dot(o.Y)),
		e:         o.X,
		eGram:     gram,
		mu:        big.NewRat(1, 1),
		lipschitz: big.NewRat(1, 1),
	}
}

func (o Logistic) expand(p *polytope) *expansion {
	f := &expansion{linear: orZeros(o.B, p), constant: new(big.Rat), hasNoRidge: o.Ridge.Sign() == 0}
	for i, label := range o.Y {
		f.margins = append(f.margins, o.X[i].Scale(label))
	}
	if !o.RidgeOnPredictions && !f.hasNoRidge {
		f.q = scalarMatrix(len(f.linear), o.Ridge)
		return f
	}
	f.e = o.X
	f.eGram = gramOf(o.X)
	f.q = f.eGram.Scale(o.Ridge)
	f.mu = o.Ridge
	f.lipschitz = new(big.Rat).Add(o.Ridge, big.NewRat(1, 4))
	if f.hasNoRidge {
		f.mu = lossCurvature(largestSize(f.greatestMargins(p)))
	}
	return f
}

func (o Stated) expand(p *polytope) *expansion {
	return &expansion{linear: orZeros(o.B, p), e: o.E, mu: o.Mu, lipschitz: o.Lipschitz, stated: &o}
}

func orZeros(b rational.Vector, p *polytope) rational.Vector {
	if b == nil {
		return rational.Zeros(p.shape.Coordinates())
	}
	return b
}

// compositeMetric returns EᵀE, or nil for the identity.
func (f *expansion) compositeMetric() rational.Matrix {
	if f.eGram != nil {
		return f.eGram
	}
	return gramOf(f.e)
}

// rankBound is at least the rank of ∇²f and of EᵀE.
func (f *expansion) rankBound() int {
	if f.e == nil {
		return len(f.linear)
	}
	return min(len(f.linear), len(f.e))
}
