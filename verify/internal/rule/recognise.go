package rule

import (
	"context"
	"math"
	"math/big"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
)

// recognise returns a shape with a rule and with exactly these atoms, or nil. It is
// cut short, with nil, soon after the context ends.
func recognise(ctx context.Context, atoms *atomTable) shape.Shape {
	patient, release := parallel.WithGrace(ctx)
	defer release()
	if product := splitProduct(patient, atoms); product != nil {
		return product
	}
	return recognisePrime(patient, atoms)
}

// recognisePrime tries the shapes that are not products. Each guess rules itself out by
// counting where it can, and what is left is compared atom by atom.
func recognisePrime(ctx context.Context, atoms *atomTable) shape.Shape {
	for _, guess := range []func(*atomTable) (shape.Shape, error){
		guessBall, guessCorner, guessBirkhoff, guessPermutations, guessSignedPermutations,
	} {
		if ctx.Err() != nil {
			return nil
		}
		// A constructor's refusal only means that the guess was wrong.
		if candidate, err := guess(atoms); err == nil && atoms.areThoseOf(candidate) {
			return candidate
		}
	}
	return nil
}

func (t *atomTable) areThoseOf(candidate shape.Shape) bool {
	if candidate.Count().Cmp(big.NewInt(int64(len(t.rows)))) != 0 {
		return false
	}
	// The table's atoms are distinct and as many, so it is enough that each is the candidate's.
	isAtom := shape.Membership(candidate)
	return !slices.ContainsFunc(t.rows, func(atom rational.Vector) bool { return !isAtom(atom) })
}

// allColumnsHave reports whether each coordinate takes so many values.
func (t *atomTable) allColumnsHave(values int) bool {
	for j := range t.columns {
		if t.column(j).count != values {
			return false
		}
	}
	return true
}

// extremes returns the least and the greatest value of each coordinate.
func (t *atomTable) extremes() (least, greatest rational.Vector) {
	for j := range t.columns {
		values := t.values(j)
		least = append(least, slices.MinFunc(values, (*big.Rat).Cmp))
		greatest = append(greatest, slices.MaxFunc(values, (*big.Rat).Cmp))
	}
	return least, greatest
}

func (t *atomTable) centre() rational.Vector {
	least, greatest := t.extremes()
	return least.Add(greatest).Scale(big.NewRat(1, 2))
}

// placed moves a shape that a constructor has just returned, unless it would stay.
func placed(original shape.Shape, scale *big.Rat, offset rational.Vector) (shape.Shape, error) {
	if offset.IsZero() {
		offset = nil
	}
	if offset == nil && scale.Cmp(whole(1)) == 0 {
		return original, nil
	}
	return shape.NewMoved(original, scale, offset)
}

func guessBall(t *atomTable) (shape.Shape, error) {
	if len(t.rows) != 2*len(t.columns) || !t.allColumnsHave(3) {
		return nil, ErrNoRule
	}
	_, greatest := t.extremes()
	centre := t.centre()
	ball, err := shape.NewL1Ball(greatest.Sub(centre))
	if err != nil {
		return nil, err
	}
	return placed(ball, whole(1), centre)
}

// guessCorner takes for the apex the value that most atoms have in each coordinate.
func guessCorner(t *atomTable) (shape.Shape, error) {
	if len(t.rows) != len(t.columns)+1 || len(t.rows) < 3 || !t.allColumnsHave(2) {
		return nil, ErrNoRule
	}
	var apex, legs rational.Vector
	for j := range t.columns {
		labels := t.column(j).of
		common := (labels[0] + labels[1] + labels[2]) / 2 // at most one of them has the other
		values := t.values(j)
		apex = append(apex, values[common])
		legs = append(legs, minus(values[1-common], values[common]))
	}
	corner, err := shape.NewCorner(legs)
	if err != nil {
		return nil, err
	}
	return placed(corner, whole(1), apex)
}

func guessBirkhoff(t *atomTable) (shape.Shape, error) {
	order := int(math.Round(math.Sqrt(float64(len(t.columns)))))
	if order*order != len(t.columns) || !t.allColumnsHave(2) {
		return nil, ErrNoRule
	}
	polytope, err := shape.NewBirkhoff(order)
	if err != nil {
		return nil, err
	}
	least, greatest := t.extremes()
	return placed(polytope, minus(greatest[0], least[0]), least)
}

// guessPermutations lets the coordinates differ by constants.
func guessPermutations(t *atomTable) (shape.Shape, error) {
	values := t.column(0).count
	// A vector with k distinct values has at least k! permutations.
	const mostValues = 12
	if values > min(mostValues, len(t.columns)) || !t.allColumnsHave(values) {
		return nil, ErrNoRule
	}
	least, _ := t.extremes()
	offset := least.Sub(filled(len(least), least[0]))
	polytope, err := shape.NewPermutations(t.rows[0].Sub(offset), false)
	if err != nil {
		return nil, err
	}
	return placed(polytope, whole(1), offset)
}

func guessSignedPermutations(t *atomTable) (shape.Shape, error) {
	values := t.column(0).count
	if values > 2*len(t.columns) || !t.allColumnsHave(values) {
		return nil, ErrNoRule
	}
	centre := t.centre()
	polytope, err := shape.NewPermutations(t.rows[0].Sub(centre), true)
	if err != nil {
		return nil, err
	}
	return placed(polytope, whole(1), centre)
}
