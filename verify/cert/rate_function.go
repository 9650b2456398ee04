package cert

import (
	"context"
	"math/big"
	"slices"
)

// A function is f(u) = h(Eu) + ⟨b,u⟩, multiplied out as
// ½⟨u,qu⟩ + ⟨linear,u⟩ + constant + Σ log(1 + exp(∓⟨samples[i],u⟩)).
type function struct {
	e matrix // nil for the identity
	b vector

	q        matrix // nil when f is only stated
	linear   vector
	constant *big.Rat

	samples    matrix // nil unless f is logistic
	sampleGram matrix // XᵀX, for a function that has an X
	ridge      *big.Rat

	// innerLeast ≼ ∇²h ≼ innerGreatest, if f has an E and is not stated. A matrix of one entry
	// stands for that multiple of the identity.
	innerLeast, innerGreatest matrix

	gradientBound *big.Rat // stated, or nil
	minimiser     vector   // stated, or nil
}

func (f *function) isStated() bool    { return f.q == nil }
func (f *function) isQuadratic() bool { return f.q != nil && f.samples == nil }
func (f *function) hasNoRidge() bool  { return f.samples != nil && f.ridge.Sign() == 0 }

// parseFunction reads a function on R^m.
func (r *rateCheck) parseFunction(ctx context.Context, text *Function, m int) (f *function, err error) {
	if err := checkFunctionFields(text, m); err != nil {
		return nil, err
	}
	f = &function{b: zeros(m), constant: new(big.Rat)}
	if text.B != nil {
		f.b, err = parseVector("b", text.B, m)
		if err != nil {
			return nil, err
		}
	}
	if text.E != nil {
		f.e, err = parseRowsOf("E", text.E, m)
		if err != nil {
			return nil, err
		}
	}
	f.linear = f.b
	switch text.Type {
	case "quadratic":
		err = r.parseQuadratic(ctx, f, text)
	case "stated":
		err = f.parseStated(text)
	default:
		err = r.parseSamples(ctx, f, text)
	}
	if err != nil {
		return nil, err
	}
	return f, r.spend(f.linear)
}

// maxFunctionSize keeps one long row of data from demanding a vast Hessian.
const maxFunctionSize = 1000

// functionKeys has the keys of each type of function, besides b.
var functionKeys = map[string][]string{
	"quadratic":     {"q", "e", "constant"},
	"least_squares": {"x", "y"},
	"logistic":      {"x", "y", "ridge", "ridge_on_predictions"},
	"stated":        {"e", "gradient_bound", "minimiser"},
}

// checkFunctionFields is condition R1: a known type, with its own fields only.
func checkFunctionFields(text *Function, m int) error {
	allowed, isKnown := functionKeys[text.Type]
	if !isKnown {
		return reject("R1", "the function's type %.40q is unknown", text.Type)
	}
	for _, key := range []struct {
		name    string
		present bool
	}{
		{"q", text.Q != nil},
		{"e", text.E != nil},
		{"x", text.X != nil},
		{"y", text.Y != nil},
		{"constant", text.Constant != ""},
		{"ridge", text.Ridge != ""},
		{"ridge_on_predictions", text.RidgeOnPredictions},
		{"gradient_bound", text.GradientBound != ""},
		{"minimiser", text.Minimiser != nil},
	} {
		if key.present && !slices.Contains(allowed, key.name) {
			return reject("R1", "a %s function has no key %q", text.Type, key.name)
		}
	}
	if m > maxFunctionSize && (text.Type != "stated" || text.E != nil) {
		return reject("R1", "a function with a matrix has at most %d coordinates", maxFunctionSize)
	}
	return nil
}

// requireWellPosed is condition R2: the data define a convex function of their type.
func requireWellPosed(holds bool, need string) error {
	if !holds {
		return reject("R2", "the function needs %s", need)
	}
	return nil
}

func (r *rateCheck) parseQuadratic(ctx context.Context, f *function, text *Function) error {
	size := len(f.b)
	if f.e != nil {
		size = len(f.e)
	}
	inner, err := parseRowsOf("Q", text.Q, size)
	if err != nil {
		return err
	}
	if text.Constant != "" {
		f.constant, err = parseNumber("constant", text.Constant)
		if err != nil {
			return err
		}
	}
	if err := r.spend(inner...); err != nil {
		return err
	}
	if err := requireWellPosed(inner.isSemidefinite(), "a symmetric positive semidefinite Q"); err != nil {
		return err
	}
	f.q = inner
	if f.e == nil {
		return nil
	}
	f.innerLeast = inner
	f.innerGreatest = inner
	images, err := r.productOfRows(ctx, f.e.columns(), inner) // EᵀQ
	if err != nil {
		return err
	}
	f.q, err = r.productOfRows(ctx, images, f.e.columns())
	return err
}

// parseSamples reads least squares or a logistic loss.
func (r *rateCheck) parseSamples(ctx context.Context, f *function, text *Function) error {
	x, err := parseRowsOf("X", text.X, len(f.b))
	if err != nil {
		return err
	}
	y, err := parseVector("y", text.Y, len(x))
	if err != nil {
		return err
	}
	f.sampleGram, err = r.gramOfColumns(ctx, x)
	if err != nil {
		return err
	}
	if text.Type == "logistic" {
		return r.parseLogistic(f, text, x)
	}
	correlations, err := r.productOfRows(ctx, matrix{y}, x.columns()) // Xᵀy
	if err != nil {
		return err
	}
	f.e = x
	f.q = f.sampleGram
	f.linear = f.b.minus(correlations[0])
	f.constant = productOf(big.NewRat(1, 2), y.dot(y))
	f.innerLeast = identityMatrix(1)
	f.innerGreatest = identityMatrix(1)
	return nil
}

// lossCurvatureAtZero is the greatest second derivative of log(1 + e⁻ᶻ).
func lossCurvatureAtZero() *big.Rat { return big.NewRat(1, 4) }

func (r *rateCheck) parseLogistic(f *function, text *Function, x matrix) (err error) {
	f.ridge, err = parseNumber("ridge", text.Ridge)
	if err != nil {
		return err
	}
	f.samples = x
	penalty := identityMatrix(len(f.b))
	if text.RidgeOnPredictions || f.hasNoRidge() {
		if err := r.spendOnEach(len(f.b)*len(f.b), bitsOf(f.ridge)); err != nil {
			return err
		}
		f.e = x
		penalty = f.sampleGram
		f.innerLeast = matrix{{f.ridge}} // with no ridge, R11 raises it
		f.innerGreatest = matrix{{new(big.Rat).Add(f.ridge, lossCurvatureAtZero())}}
	}
	f.q = penalty.times(f.ridge)
	mislabelled := slices.ContainsFunc(text.Y, func(label string) bool { return label != "1" && label != "-1" })
	return requireWellPosed(f.ridge.Sign() >= 0 && !mislabelled, "a ridge that is not negative, and labels of 1 or -1")
}

func (f *function) parseStated(text *Function) (err error) {
	if text.Minimiser != nil {
		f.minimiser, err = parseVector("the stated minimiser", text.Minimiser, len(f.b))
		if err != nil {
			return err
		}
	}
	if text.GradientBound == "" {
		return nil
	}
	f.gradientBound, err = parseNumber("gradient_bound", text.GradientBound)
	if err != nil {
		return err
	}
	return requireWellPosed(f.gradientBound.Sign() >= 0, "a gradient_bound that is not negative")
}

// compositeMetric returns EᵀE, for a function that has an E.
func (r *rateCheck) compositeMetric(ctx context.Context) (matrix, error) {
	if r.f.sampleGram != nil { // E is X
		return r.f.sampleGram, nil
	}
	return r.gramOfColumns(ctx, r.f.e)
}

// hessianBounds returns H and H⁺, with H ≼ ∇²f ≼ H⁺ on the polytope.
func (f *function) hessianBounds() (least, greatest matrix) {
	if f.samples == nil {
		return f.q, f.q
	}
	least = f.q
	if f.hasNoRidge() {
		least = f.sampleGram.times(f.innerLeast[0][0])
	}
	return least, f.q.plusMatrix(lossCurvatureAtZero(), f.sampleGram)
}

// greatestMargins returns, for each sample x, the greatest |⟨x,u⟩| on the polytope.
func (f *function) greatestMargins(polytope rateDomain) vector {
	sizes := make(vector, len(f.samples))
	for i, sample := range f.samples {
		least, greatest := polytope.extent(sample)
		sizes[i] = vector{least.Neg(least), greatest}.greatest()
	}
	return sizes
}

// gradientBoundSquared bounds ‖∇h‖² at the minimiser. With the ridge on the
// predictions z, each partial derivative of h is at most 1 + ridge·|zᵢ| in size.
func (f *function) gradientBoundSquared(polytope rateDomain) *big.Rat {
	if f.gradientBound != nil {
		return productOf(f.gradientBound, f.gradientBound)
	}
	bounds := f.greatestMargins(polytope)
	for _, bound := range bounds {
		bound.Mul(bound, f.ridge)
		bound.Add(bound, big.NewRat(1, 1))
	}
	return bounds.dot(bounds)
}

// parseRowsOf reads a matrix with the given number of columns.
func parseRowsOf(name string, rows [][]string, columns int) (matrix, error) {
	m, err := parseMatrix(name, rows)
	if err == nil && len(m[0]) != columns {
		return nil, reject("G2", "%s has %d columns, expected %d", name, len(m[0]), columns)
	}
	return m, err
}
