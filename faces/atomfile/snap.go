package atomfile

import (
	"math"
	"math/big"
	"slices"

	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
)

// snap moves each coordinate to the simplest fraction within tolerance.
func (d *Data) snap(tolerance *big.Rat, notes *textfile.Notes) {
	largest := new(big.Rat)
	moved := 0
	for _, row := range d.Rows {
		for j, x := range row {
			row[j] = rational.Simplest(x, tolerance)
			move := new(big.Rat).Sub(row[j], x)
			if move.Sign() != 0 {
				moved++
			}
			if move.Abs(move).Cmp(largest) > 0 {
				largest = move
			}
		}
	}
	if moved == 0 {
		notes.Add("--snap moved no coordinate")
		return
	}
	notes.Add("--snap moved %d of %d coordinates; the largest move is %s",
		moved, len(d.Rows)*d.Rows.Columns(), rational.Decimal(largest, 3))
}

// SuggestedSnap returns a value of [Options.Snap] that may undo the rounding. It is
// nil if a snap would only trade the data for other data, as with measurements.
//
// A snap qualifies if it restores simple fractions, or is too fine to do harm.
func (r *Rounding) SuggestedSnap() *big.Rat {
	atoms := r.asRead
	if atoms.List() != nil {
		return nil // too many atoms to snap
	}
	coordinates := slices.Concat(atoms.Rows...)
	for exponent := r.coarsest; exponent >= r.finest; exponent-- {
		if restoresFractions(coordinates, tenTo(exponent)) {
			return tenTo(exponent)
		}
	}
	if isHarmless(coordinates, tenTo(r.coarsest)) {
		return tenTo(r.coarsest)
	}
	return nil
}

// restoresFractions reports whether a snap moves something, and ends at fractions that
// are too simple to be met by chance.
//
// Within a tolerance t, a random number has a fraction with a denominator up to q with
// probability about 0.6·q²t. So it is enough that q²t < 1/10 for each denominator q.
//
// Short decimals need a second test. A random number has a multiple of 1/D within t
// with probability 2Dt, so n of them share some denominator up to D with probability
// at most D·(2Dt)ⁿ. It is enough that this and Dt are both below 1/10.
func restoresFractions(coordinates rational.Vector, tolerance *big.Rat) bool {
	const chance = 0.1
	timesTolerance := func(n *big.Int) float64 {
		product, _ := new(big.Rat).Mul(new(big.Rat).SetInt(n), tolerance).Float64() // an estimate will do
		return product
	}
	common := big.NewInt(1) // D, for as long as it could pass
	eachIsSimple := true
	moved := map[string]bool{} // the n numbers, by their size
	for _, x := range coordinates {
		snapped := rational.Simplest(x, tolerance)
		if snapped.Cmp(x) != 0 {
			moved[new(big.Rat).Abs(x).RatString()] = true
		}
		q := snapped.Denom()
		eachIsSimple = eachIsSimple && timesTolerance(new(big.Int).Mul(q, q)) < chance
		if timesTolerance(common) < chance {
			common.Quo(common, new(big.Int).GCD(nil, nil, common, q))
			common.Mul(common, q)
		}
		if !eachIsSimple && timesTolerance(common) >= chance {
			return false
		}
	}
	if len(moved) == 0 {
		return false
	}
	denominator, _ := common.Float64() // likewise
	return eachIsSimple || denominator*math.Pow(2*timesTolerance(common), float64(len(moved))) < chance
}

// isHarmless reports whether a snap moves something, but leaves eight digits of each
// coordinate that is not mere noise about 0. Such a snap still joins 0.5 and
// 0.5000000000000001 among coordinates that are irrational.
func isHarmless(coordinates rational.Vector, tolerance *big.Rat) bool {
	safe := new(big.Rat).Mul(tolerance, tenTo(8))
	hasSafe := false
	for _, x := range coordinates {
		size := new(big.Rat).Abs(x)
		if size.Cmp(safe) >= 0 {
			hasSafe = true
		} else if size.Cmp(tolerance) > 0 {
			return false
		}
	}
	return hasSafe && slices.ContainsFunc(coordinates, func(x *big.Rat) bool { return rational.Simplest(x, tolerance).Cmp(x) != 0 })
}
