package problemfile

import (
	"math/big"
	"slices"

	"example.com/polycond/internal/table/jsondoc"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

func (r *reader) objective(v jsondoc.Value) verify.Objective {
	o := r.Object(v, "the objective")
	switch o.Type() {
	case "quadratic":
		return r.quadratic(o)
	case "least_squares":
		return r.leastSquares(o)
	case "logistic":
		return r.logistic(o)
	case "stated":
		return r.stated(o)
	}
	r.Fail(v.Line, `the objective needs a "type": quadratic, least_squares, logistic or stated`)
	return nil
}

func (r *reader) quadratic(o jsondoc.Object) verify.Quadratic {
	r.Expect(o, jsondoc.Keys{Of: "a quadratic", Required: "type Q", Optional: "b constant E repair"})
	return verify.Quadratic{
		Q:        r.Matrix(o, "Q"),
		E:        r.Matrix(o, "E"),
		B:        r.Vector(o, "b"),
		Constant: r.Number(o, "constant"),
		Repair:   r.Bool(o, "repair"),
	}
}

func (r *reader) leastSquares(o jsondoc.Object) verify.LeastSquares {
	r.Expect(o, jsondoc.Keys{Of: "a least-squares objective", Required: "type X y", Optional: "b"})
	return verify.LeastSquares{
		X: r.Matrix(o, "X"),
		Y: r.Vector(o, "y"),
		B: r.Vector(o, "b"),
	}
}

func (r *reader) logistic(o jsondoc.Object) verify.Logistic {
	r.Expect(o, jsondoc.Keys{Of: "a logistic objective", Required: "type X y", Optional: "ridge b ridge_on_predictions"})
	logistic := verify.Logistic{
		X:                  r.Matrix(o, "X"),
		Y:                  r.signedLabels(r.Vector(o, "y")),
		B:                  r.Vector(o, "b"),
		Ridge:              r.Number(o, "ridge"),
		RidgeOnPredictions: r.Bool(o, "ridge_on_predictions"),
	}
	if logistic.Ridge == nil {
		logistic.Ridge = new(big.Rat)
	}
	if logistic.RidgeOnPredictions && logistic.Ridge.Sign() == 0 {
		r.Notes.Add(`"ridge_on_predictions" has no effect, as the ridge is 0`)
	}
	return logistic
}

func (r *reader) stated(o jsondoc.Object) verify.Stated {
	r.Expect(o, jsondoc.Keys{Of: "a stated objective", Required: "type mu lipschitz", Optional: "E b gradient_bound minimiser"})
	return verify.Stated{
		Mu:            r.Number(o, "mu"),
		Lipschitz:     r.Number(o, "lipschitz"),
		E:             r.Matrix(o, "E"),
		B:             r.Vector(o, "b"),
		GradientBound: r.Number(o, "gradient_bound"),
		Minimiser:     r.Vector(o, "minimiser"),
	}
}

// signedLabels turns labels of 0 and 1 into −1 and 1, and leaves any others alone.
func (r *reader) signedLabels(y rational.Vector) rational.Vector {
	isZero := func(x *big.Rat) bool { return x.Sign() == 0 }
	isOther := func(x *big.Rat) bool { return !isZero(x) && x.Cmp(big.NewRat(1, 1)) != 0 }
	if r.Err() != nil || !slices.ContainsFunc(y, isZero) || slices.ContainsFunc(y, isOther) {
		return y
	}
	r.Notes.Add("the labels 0 in y are read as -1")
	return y.Scale(big.NewRat(2, 1)).Sub(slices.Repeat(rational.Ints(1), len(y)))
}
