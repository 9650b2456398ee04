package cert

import (
	"math/big"
	"slices"
	"strings"
)

// A Function is the objective of a [RateClaim]. Type is "quadratic",
// "least_squares", "logistic" or "stated", and says which fields it may have.
type Function struct {
	Type               string     `json:"type"`
	Q                  [][]string `json:"q,omitempty"`
	E                  [][]string `json:"e,omitempty"`
	X                  [][]string `json:"x,omitempty"`
	Y                  []string   `json:"y,omitempty"`
	B                  []string   `json:"b,omitempty"`
	Constant           string     `json:"constant,omitempty"`
	Ridge              string     `json:"ridge,omitempty"`
	RidgeOnPredictions bool       `json:"ridge_on_predictions,omitempty"`
	GradientBound      string     `json:"gradient_bound,omitempty"`
	Minimiser          []string   `json:"minimiser,omitempty"`
}

// A function is f(u) = h(Eu) + ⟨b,u⟩, multiplied out as
// ½⟨u,qu⟩ + ⟨linear,u⟩ + constant + Σ log(1 + exp(∓⟨samples[i],u⟩)).
type function struct {
	e matrix // nil for the identity
	b vector

	q        matrix // nil when f is only stated
	linear   vector
	constant *big.Rat
	samples  matrix // nil unless f is logistic
	ridge    *big.Rat

	gradientBound *big.Rat // stated, or nil
	minimiser     vector   // stated, or nil
}

func (f *function) isQuadratic() bool { return f.q != nil && f.samples == nil }

// parseFunction reads a function on R^m.
func parseFunction(text *Function, m int) (f *function, err error) {
	if err := checkFunctionFields(text, m); err != nil {
		return nil, err
	}
	f = &function{b: zeros(m), constant: new(big.Rat)}
	if text.B != nil {
		if f.b, err = parseVector("b", text.B, m); err != nil {
			return nil, err
		}
	}
	if text.E != nil {
		if f.e, err = parseRowsOf("E", text.E, m); err != nil {
			return nil, err
		}
	}
	f.linear = f.b
	switch text.Type {
	case "quadratic":
		return f, f.parseQuadratic(text)
	case "stated":
		return f, f.parseStated(text)
	}
	x, err := parseRowsOf("X", text.X, m)
	if err != nil {
		return nil, err
	}
	y, err := parseVector("y", text.Y, len(x))
	if err != nil {
		return nil, err
	}
	if text.Type == "logistic" {
		return f, f.parseLogistic(text, x)
	}
	f.e, f.q, f.constant = x, outerSum(x, x), productOf(big.NewRat(1, 2), y.dot(y))
	for i, row := range x {
		f.linear = f.linear.plus(new(big.Rat).Neg(y[i]), row)
	}
	return f, nil
}

// maxFunctionSize keeps one long row of data from demanding a vast Hessian.
const maxFunctionSize = 1000

// checkFunctionFields is condition R1: a known type, with its own fields only.
func checkFunctionFields(text *Function, m int) error {
	allowed, holds := map[string]string{
		"quadratic":     "Q E constant",
		"least_squares": "X y",
		"logistic":      "X y ridge ridge_on_predictions",
		"stated":        "E gradient_bound minimiser",
	}[text.Type]
	for name, present := range map[string]bool{
		"Q": text.Q != nil, "E": text.E != nil, "X": text.X != nil, "y": text.Y != nil,
		"constant": text.Constant != "", "ridge": text.Ridge != "", "ridge_on_predictions": text.RidgeOnPredictions,
		"gradient_bound": text.GradientBound != "", "minimiser": text.Minimiser != nil,
	} {
		holds = holds && (!present || slices.Contains(strings.Fields(allowed), name))
	}
	if !holds || m > maxFunctionSize && (text.Type != "stated" || text.E != nil) {
		return reject("R1", "the function's type %.40q is unknown, or does not allow its fields or its size", text.Type)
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

func (f *function) parseQuadratic(text *Function) (err error) {
	size := len(f.b)
	if f.e != nil {
		size = len(f.e)
	}
	inner, err := parseRowsOf("Q", text.Q, size)
	if err != nil {
		return err
	}
	if text.Constant != "" {
		if f.constant, err = parseNumber("constant", text.Constant); err != nil {
			return err
		}
	}
	if err := new(budget).spend(inner...); err != nil {
		return err
	}
	_, semidefinite := inner.squares()
	if f.q = inner; semidefinite && f.e != nil {
		f.q = outerSum(f.e, outerSum(inner, f.e))
	}
	return requireWellPosed(semidefinite, "a symmetric positive semidefinite Q")
}

func (f *function) parseLogistic(text *Function, x matrix) (err error) {
	if f.ridge, err = parseNumber("ridge", text.Ridge); err != nil {
		return err
	}
	penalty := identityMatrix(len(f.b))
	if text.RidgeOnPredictions {
		f.e, penalty = x, outerSum(x, x)
	}
	f.samples, f.q = x, penalty.times(f.ridge)
	mislabelled := slices.ContainsFunc(text.Y, func(label string) bool { return label != "1" && label != "-1" })
	return requireWellPosed(f.ridge.Sign() > 0 && !mislabelled, "a positive ridge and labels of 1 or -1")
}

func (f *function) parseStated(text *Function) (err error) {
	if text.Minimiser != nil {
		if f.minimiser, err = parseVector("the stated minimiser", text.Minimiser, len(f.b)); err != nil {
			return err
		}
	}
	if text.GradientBound == "" {
		return nil
	}
	if f.gradientBound, err = parseNumber("gradient_bound", text.GradientBound); err != nil {
		return err
	}
	return requireWellPosed(f.gradientBound.Sign() >= 0, "a gradient_bound that is not negative")
}

// greatestHessian bounds ∇²f from above: log(1+eᶻ) has curvature at most 1/4.
func (f *function) greatestHessian() matrix {
	if f.samples == nil {
		return f.q
	}
	return f.q.plusMatrix(big.NewRat(1, 4), outerSum(f.samples, f.samples))
}

// gradientBoundSquared bounds ‖∇h‖² at the minimiser. With the ridge on the
// predictions z, each partial derivative of h is at most 1 + ridge·|zᵢ| in size.
func (f *function) gradientBoundSquared(atoms matrix) *big.Rat {
	if f.gradientBound != nil {
		return productOf(f.gradientBound, f.gradientBound)
	}
	bounds := make(vector, len(f.samples))
	for i, sample := range f.samples {
		predictions := atoms.apply(sample)
		for _, z := range predictions {
			z.Abs(z)
		}
		bounds[i] = productOf(f.ridge, slices.MaxFunc(predictions, (*big.Rat).Cmp))
		bounds[i].Add(bounds[i], big.NewRat(1, 1))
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
