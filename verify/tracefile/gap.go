package tracefile

import (
	"cmp"
	"context"
	"math/big"

	"example.com/polycond/verify"
)

// fillGap gives the rows their Frank-Wolfe gaps. The name "gap" is used for other things too,
// so a column that the user has not chosen is left out, with a note, if it cannot be one.
func (r *reader) fillGap(ctx context.Context, t *Trace, found columns) error {
	gaps, err := r.readGroup(ctx, group{columns: found.gap, mostDigits: r.options.Digits, mayBeMissing: true})
	isChosen := r.options.Gap != ""
	if err != nil && (isChosen || ctx.Err() != nil) {
		return err
	}
	if err != nil {
		r.note("the gap is left out: %v", err)
		return nil
	}
	var logged []int // the rows that have a gap
	negative := 0
	for i, readings := range gaps.rows {
		// A 0 in the first row only fills the place, as no solver goes on from there.
		if readings == nil || i == 0 && readings[0].Value.Sign() == 0 {
			continue
		}
		logged = append(logged, i)
		t.Rows[i].Gap = readings[0]
		if readings[0].Value.Sign() < 0 {
			negative++
		}
	}
	switch {
	case logged == nil:
		return nil
	case !isChosen && isPrimalGap(t.Rows, logged):
		r.note("the gap is left out: it is the objective less a constant, and not the Frank-Wolfe gap")
		for _, i := range logged {
			t.Rows[i].Gap = verify.Reading{}
		}
		return nil
	case t.Rows[logged[0]].Gap.Value.Sign() < 0 && 2*negative > len(logged):
		r.note("the gap is negative, so it is read as the slope towards the best atom")
		for _, i := range logged {
			t.Rows[i].Gap.Value = new(big.Rat).Neg(t.Rows[i].Gap.Value)
		}
	}
	t.Allowances.Gap = gaps.allowance
	return nil
}

// isPrimalGap reports whether objective − gap is the same in all the given rows, though the
// objective changes several times. It recognises f − f* with an estimate for f*.
func isPrimalGap(rows []verify.TraceRow, logged []int) bool {
	const several = 3
	first := rows[logged[0]]
	if first.Objective.Value == nil {
		return false
	}
	constant := new(big.Rat).Sub(first.Objective.Value, first.Gap.Value)
	rounding := new(big.Rat).Mul(first.Objective.Value, big.NewRat(1, 1e14))
	rounding.Abs(rounding)
	changes := 0
	for k, i := range logged[1:] {
		row := rows[i]
		blur := new(big.Rat).Set(rounding)
		for _, reading := range []verify.Reading{first.Objective, first.Gap, row.Objective, row.Gap} {
			blur.Add(blur, cmp.Or(reading.Allowance, zero))
		}
		drift := new(big.Rat).Sub(row.Objective.Value, row.Gap.Value)
		drift.Sub(drift, constant)
		if drift.Abs(drift).Cmp(blur) > 0 {
			return false
		}
		if row.Objective.Value.Cmp(rows[logged[k]].Objective.Value) != 0 {
			changes++
		}
	}
	return changes >= several
}
