package verify

import "example.com/polycond/internal/arith/enclosure"

// A correction may be left unfinished while the away gap is below this share of the first
// row's gap. Inner solvers stop at tolerances of their own, far above rounding.
const correctionTolerance = 0x1p-10

// exceedsCorrectionTolerance reports whether an error, and so every gap up to it, is above that
// share of the first gap g. By the decrease that one step ensures, g² ≤ 2e·max(2e, C) for the
// first error e.
func (in *inspection) exceedsCorrectionTolerance(excess enclosure.Interval) bool {
	if in.verdict.OptimalLower == nil {
		return false
	}
	twiceFirst := in.firstValue.Sub(in.precision.Of(in.verdict.OptimalLower)).Mul(enclosure.Int(2))
	firstGapSquared := twiceFirst.Mul(twiceFirst.Max(in.curvature))
	return excess.Positive() && firstGapSquared.Mul(enclosure.Float(correctionTolerance*correctionTolerance)).Below(excess.Mul(excess))
}

// checkCorrection checks a row of the fully corrective method. Its decrease is left to
// [inspection.checkDebt].
//
// A correction ends, at the earliest, when no away step is steeper than the regular one.
// Between consecutive rows it may revive any atom that it has met, but only a best one is new.
func (in *inspection) checkCorrection(row int, x *enclosedIterate) *Violation {
	if row == 0 || x.weights == nil || in.Lazy {
		return nil
	}
	_, awayGap := x.activeSlopes()
	isFinished := !x.gap.Below(awayGap)
	if !isFinished && in.firstGap.Positive() && in.firstGap.Mul(enclosure.Float(correctionTolerance)).Below(awayGap) {
		return violated(WrongStep, "the correction has stopped early: the away gap is %s, more than the gap of %s", awayGap.Text(6), x.gap.Text(6))
	}
	before := in.previous
	if before == nil || !in.follows(row) {
		return nil
	}
	if x.stranger != noAtom {
		return violated(WrongStep, "atom %d has entered, where the best is atom %d", x.stranger+1, before.best[0]+1)
	}
	decrease := before.value.Sub(x.value)
	if isFinished && (in.debt == nil || !decrease.Below(in.debt.ensured)) {
		in.countStep(in.changeBetween(before, x))
	}
	return nil
}
