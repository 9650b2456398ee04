package lpfile

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"example.com/polycond/exactlp"
	"example.com/polycond/rational"
)

// Limits on one model, so that a small gzipped file cannot exhaust the memory.
const (
	maxRows       = 200_000
	maxColumns    = 200_000
	maxEntries    = 500_000 // coefficients, the objective's included
	maxNameLength = 255
	maxNumberBits = 1 << 29 // of all numbers together
)

var errTooLarge = errors.New("the model is past a size limit")

func tooLarge(limit int, what string) error {
	return fmt.Errorf("%w: at most %d %s", errTooLarge, limit, what)
}

func checkName(name string) error {
	if len(name) > maxNameLength {
		return tooLarge(maxNameLength, "bytes in a name")
	}
	return nil
}

// What other kinds of model hold, in either format.
const (
	integerVariables     = "integer variables"
	semicontinuous       = "semi-continuous variables"
	orderedSets          = "special ordered sets (SOS)"
	quadraticObjective   = "a quadratic objective"
	quadraticConstraints = "quadratic constraints"
	indicators           = "indicator constraints"
	generalConstraints   = "general constraints"
	piecewiseObjective   = "a piecewise-linear objective"
	lazyConstraints      = "lazy constraints for integer programming"
	userCuts             = "cuts for integer programming"
	severalObjectives    = "several objectives"
	scenarios            = "several scenarios"
)

func notLinear(what, evidence string) error {
	return fmt.Errorf("the model has %s (%s); only continuous linear programs are read", what, evidence)
}

// A builder is what the readers of both formats share. It collects a model, and
// keeps it within the limits.
type builder struct {
	Model
	columnNamed map[string]int  // an index into Problem.Variables
	noted       map[string]bool // by a note's format
	entries     int

	numbers      map[string]*big.Rat // by their text, as most files repeat theirs
	numberBits   int
	hasFractions bool
}

// sharedNumbers is how many numbers a builder remembers. More would cost more than they save.
const sharedNumbers = 4096

func newBuilder() builder {
	return builder{columnNamed: map[string]int{}, noted: map[string]bool{}, numbers: map[string]*big.Rat{}}
}

// model returns the result, which does not keep the builder's maps alive.
func (b *builder) model(ctx context.Context) (*Model, error) {
	if b.hasFractions {
		if err := checkDenominators(ctx, b.Problem); err != nil {
			return nil, err
		}
	}
	model := b.Model
	return &model, nil
}

// note records a choice that bears on the feasible region, the first time it is made.
func (b *builder) note(format string, args ...any) {
	if !b.noted[format] {
		b.regionNotes = append(b.regionNotes, fmt.Sprintf(format, args...))
		b.noteOnObjective(format, args...)
	}
}

// noteOnObjective is note for a choice that leaves the region alone.
func (b *builder) noteOnObjective(format string, args ...any) {
	if !b.noted[format] {
		b.noted[format] = true
		b.Notes = append(b.Notes, fmt.Sprintf(format, args...))
	}
}

func (b *builder) hasColumn(name string) bool {
	_, found := b.columnNamed[name]
	return found
}

// column returns a variable's index. A new variable starts with 0 ≤ x < ∞.
func (b *builder) column(name string) (int, error) {
	if j, found := b.columnNamed[name]; found {
		return j, nil
	}
	if err := checkName(name); err != nil {
		return 0, err
	}
	j := len(b.Problem.Variables)
	if j == maxColumns {
		return 0, tooLarge(maxColumns, "columns")
	}
	b.columnNamed[name] = j
	b.Problem.Variables = append(b.Problem.Variables, exactlp.Variable{Name: name, Bounds: exactlp.AtLeast(new(big.Rat))})
	return j, nil
}

func (b *builder) countEntry() error {
	b.entries++
	if b.entries > maxEntries {
		return tooLarge(maxEntries, "coefficients")
	}
	return nil
}

// number reads a finite number, exactly.
func (b *builder) number(text string) (*big.Rat, error) {
	x, known := b.numbers[text]
	if !known {
		var err error
		x, err = rational.Parse(text)
		if err != nil {
			return nil, err
		}
		b.hasFractions = b.hasFractions || strings.Contains(text, "/")
		if len(b.numbers) < sharedNumbers {
			b.numbers[text] = x
		}
	}
	return x, b.countBits(x)
}

func (b *builder) countBits(x *big.Rat) error {
	b.numberBits += bitsOf(x)
	if b.numberBits > maxNumberBits {
		return tooLarge(maxNumberBits, "bits in all its numbers together")
	}
	return nil
}

func bitsOf(x *big.Rat) int { return x.Num().BitLen() + x.Denom().BitLen() }
