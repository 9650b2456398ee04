package lpfile

import (
	"context"
	"math/big"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/table/excerpt"
)

// A sum is a linear expression, with one term for each of its variables.
type sum struct {
	terms    []exactlp.Term
	constant *big.Rat
	termOf   map[int]int // by variable, an index into terms
}

// A place is where a sum stands.
type place int

const (
	inObjective place = iota
	inConstraint
)

// readSum reads a sum, which may be empty. Terms in one variable add up, as in CPLEX.
func (r *lpReader) readSum(ctx context.Context, where place) (*sum, error) {
	s := &sum{constant: new(big.Rat), termOf: map[int]int{}}
	for isFirst := true; ; isFirst = false {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sign := r.takeSigns()
		if strings.HasPrefix(r.rest, "[") {
			r.lastLine = r.line
			return nil, quadratic(where, "terms in [ ]")
		}
		if sign == 0 && (!isFirst || r.unsigned() == "" && !r.atVariable(where)) {
			return s, nil
		}
		if err := r.readTerm(s, sign < 0, where); err != nil {
			return nil, err
		}
		if strings.HasPrefix(r.rest, "^") || strings.HasPrefix(r.rest, "*") {
			return nil, quadratic(where, "a power or a product")
		}
	}
}

func quadratic(where place, evidence string) error {
	if where == inObjective {
		return notLinear(quadraticObjective, evidence)
	}
	return notLinear(quadraticConstraints, evidence)
}

// atVariable is asked where a variable may stand, but need not.
func (r *lpReader) atVariable(where place) bool {
	return r.name() != "" && (where == inConstraint || !r.objectiveEnds())
}

func (r *lpReader) readTerm(s *sum, negative bool, where place) error {
	if err := r.countEntry(); err != nil {
		return err
	}
	hasNumber := r.unsigned() != ""
	coefficient, err := r.readCoefficient(negative)
	if err != nil {
		return err
	}
	if hasNumber && strings.HasPrefix(r.rest, "*") {
		r.advance(1)
	} else if hasNumber && !r.atVariable(where) {
		s.constant, err = r.add(s.constant, coefficient)
		return err
	}
	j, err := r.readVariable()
	if err != nil {
		return err
	}
	if k, repeated := s.termOf[j]; repeated {
		r.note("terms in one variable, such as %q, are added; glpsol refuses them, and writes them if it gave two variables one name", r.Problem.Variables[j].Name)
		s.terms[k].Coefficient, err = r.add(s.terms[k].Coefficient, coefficient)
		return err
	}
	s.termOf[j] = len(s.terms)
	s.terms = append(s.terms, exactlp.Term{Variable: j, Coefficient: coefficient})
	return nil
}

// maxSumBits is more than one number can take. Sums of many fractions grow without bound.
const maxSumBits = 1 << 17

func (r *lpReader) add(x, y *big.Rat) (*big.Rat, error) {
	total := new(big.Rat).Add(x, y)
	if bitsOf(total) > maxSumBits {
		return nil, tooLarge(maxSumBits, "bits in a sum of like terms")
	}
	return total, r.countBits(total)
}

// readCoefficient reads an unsigned number, and takes 1 if there is none.
func (r *lpReader) readCoefficient(negative bool) (*big.Rat, error) {
	text := r.unsigned()
	if text == "" {
		text = "1"
	} else {
		// "2x" is a term. "1,5", "1.2.3" and "0_x" would be read as one, wrongly.
		next, _ := utf8.DecodeRuneInString(r.rest[len(text):])
		if !endsName(next) && !unicode.IsLetter(next) {
			return nil, r.unexpected("a number with a decimal point, or a name that does not start with a digit")
		}
		r.advance(len(text))
	}
	if negative {
		text = "-" + text
	}
	return r.number(text)
}

// looksLikeSum matches a legal name that a person may have meant as arithmetic or
// punctuation: a-b, x/2, "x;", or the "(x" of "2 (x + y)".
var looksLikeSum = regexp.MustCompile(`^[^[(]*[-+*^<>=]|^\([^)]*$|/[\d.]+$|[,;]$`)

func (r *lpReader) readVariable() (int, error) {
	name := r.name()
	if j, known := r.columnNamed[name]; known {
		r.advance(len(name))
		return j, nil
	}
	if err := checkName(name); err != nil {
		r.lastLine = r.line
		return 0, err
	}
	if name == "" || isInfinity(name) || strings.EqualFold(name, "nan") {
		return 0, r.unexpected("a variable")
	}
	r.advance(len(name))
	if looksLikeSum.MatchString(name) {
		r.note("%s is read as the name of one variable", excerpt.Quote(name))
	}
	return r.column(name)
}
