package cert

import (
	"fmt"
	"math/big"
	"strings"
)

const fullyCorrective = "fully-corrective"

// methodsInWords has every value of the key method.
var methodsInWords = map[string]string{
	"":              "Frank-Wolfe with away steps",
	"blended":       "blended pairwise Frank-Wolfe",
	fullyCorrective: "fully corrective Frank-Wolfe",
}

func (r *rateCheck) statement() string {
	c := r.claim
	step := "exact line search"
	switch c.Theorem {
	case 4:
		step = "the step from L = " + abridged(c.Lipschitz)
	case 6:
		step = "the composite step from L = " + abridged(c.Lipschitz)
	}
	optimum := ""
	if c.OptimalValue != "" {
		optimum = " with f* = " + abridged(c.OptimalValue)
	}
	rate := fmt.Sprintf("the rate r = %s by Theorem %d", abridged(c.Rate), c.Theorem)
	if c.Method != "" { // the paper has only away steps
		exponent := "(k/2)"
		if c.Method == fullyCorrective {
			exponent = "k"
		}
		rate = fmt.Sprintf("the envelope (1−r)^%s with r = %s by an extension of Theorem %d", exponent, abridged(c.Rate), c.Theorem)
	}
	return fmt.Sprintf("%s iterations reach a relative error of %s: %s and %s, started from an atom, "+
		"has %s, for the %s function%s on %s",
		abridged(string(c.Iterations)), abridged(c.Epsilon), methodsInWords[c.Method], step,
		rate, c.Function.Type, optimum, r.polytope.name)
}

func (r *rateCheck) assumptions() []string {
	if !r.f.isStated() {
		return nil
	}
	c := r.claim
	var assumed []string
	subject := "f"
	if r.f.e != nil {
		subject = "h"
		assumed = append(assumed, "f(u) = h(Eu) + <b,u> for the certificate's E and b")
	}
	assumed = append(assumed,
		fmt.Sprintf("%s is strongly convex with mu = %s", subject, abridged(c.Mu)),
		fmt.Sprintf("the gradient of %s is Lipschitz with L = %s", subject, abridged(c.Lipschitz)))
	if r.f.gradientBound != nil {
		assumed = append(assumed, "at a minimiser the gradient of h has length at most "+abridged(c.Function.GradientBound))
	}
	if r.f.minimiser != nil {
		point := fmt.Sprint(c.Function.Minimiser)
		if len(point) > longestSpelt {
			point = "the certificate's stated minimiser"
		}
		assumed = append(assumed, "the minimiser lies in the smallest face that holds "+point)
	}
	return assumed
}

// longestSpelt is the length of the longest number that a statement gives in full.
const longestSpelt = 80

// abridged returns a valid number as it stands or, if that is long, its leading digits, such
// as "123.45678901234567…" or "1.2345678901234567…e-5".
func abridged(number string) string {
	const shown = 17
	if len(number) <= longestSpelt {
		return number
	}
	size, isNegative := strings.CutPrefix(number, "-")
	top, bottom, isFraction := strings.Cut(size, "/")
	if !isFraction {
		bottom = "1"
	}
	// With these zeros the quotient has more digits than are shown.
	places := max(0, shown+1+len(bottom)-len(top))
	numerator, _ := new(big.Int).SetString(top+strings.Repeat("0", places), 10) // G2 has accepted both
	denominator, _ := new(big.Int).SetString(bottom, 10)
	digits := numerator.Quo(numerator, denominator).String()
	whole := len(digits) - places // the digits before the point
	text := fmt.Sprintf("%s.%s…e%d", digits[:1], digits[1:shown], whole-1)
	if 0 < whole && whole < shown {
		text = fmt.Sprintf("%s.%s…", digits[:whole], digits[whole:shown])
	}
	if isNegative {
		return "-" + text
	}
	return text
}
