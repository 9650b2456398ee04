package intvec

import "example.com/polycond/rational"

// A Form is a metric M, held as an integer matrix K over one denominator.
type Form struct {
	rows        []Vec // nil for the identity
	Denominator Int
}

// NewForm converts a square matrix. A nil matrix is the identity.
func NewForm(m rational.Matrix) Form {
	form := Form{Denominator: Of(1)}
	rows := Points(m)
	for _, row := range rows {
		form.Denominator = LCM(form.Denominator, row.Last())
	}
	for _, row := range rows {
		form.rows = append(form.rows, row.Front().Scale(form.Denominator.Quo(row.Last())))
	}
	return form
}

// IsIdentity reports whether the form was made from a nil matrix.
func (f Form) IsIdentity() bool { return f.rows == nil }

// Apply returns K·v.
func (f Form) Apply(v Vec) Vec {
	if f.rows == nil {
		return v
	}
	return Apply(f.rows, v)
}

// ApplyToPoint returns the point M·x.
func (f Form) ApplyToPoint(x Vec) Vec {
	if f.rows == nil {
		return x
	}
	return f.Apply(x.Front()).Append(x.Last().Mul(f.Denominator))
}

// Square returns xᵀMx for the point x.
func (f Form) Square(x Vec) Ratio {
	return Value(f.Apply(x.Front()), x).Over(x.Last().Mul(f.Denominator))
}
