package verify_test

import (
	"context"
	"errors"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/ALTree/bigfloat"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// traceOf reads exact rows "iteration objective weights…" that semicolons separate.
func traceOf(t *testing.T, text string) (trace []verify.TraceRow) {
	for line := range strings.SplitSeq(text, ";") {
		fields := strings.Fields(line)
		iteration, _ := strconv.Atoi(fields[0])
		var readings []verify.Reading
		for _, field := range fields[1:] {
			readings = append(readings, verify.Reading{Value: exactNumber(t, field)})
		}
		trace = append(trace, verify.TraceRow{Iteration: iteration, Objective: readings[0], Weights: readings[1:]})
	}
	return trace
}

// On this triangle ‖u‖²/2 is 2, 1 and 1 at the atoms, and f* = 1/2.
func auditedTriangle() verify.Problem {
	return verify.Problem{Atoms: rational.FromInts([][]int64{{0, 2}, {1, 1}, {-1, 1}}), Objective: verify.Quadratic{Q: rational.Identity(2)}}
}

func TestAuditNamesTheFirstFault(t *testing.T) {
	for _, c := range []struct {
		name, trace string
		row         int
		fault       verify.Fault
	}{
		{"honest", "0 2 1 0 0; 1 1 0 1 0; 2 1/2 0 1/2 1/2", 0, ""},
		{"the other tied atom", "0 2 1 0 0; 1 1 0 0 1", 0, ""},
		{"on the envelope", "0 2; 1 5/4; 2 7/8", 0, ""},
		{"a repeated last row", "1 2; 2 5/4; 2 5/4; 2 5/4", 0, ""},
		{"within the floor", "0 2; 1 0.49999999999999", 0, ""},
		{"a later start is delayed", "0 3/2; 1 3/2; 2 3/2; 3 1", 0, ""},
		{"but not for ever", "0 3/2; 1 3/2; 2 3/2; 3 3/2", 3, verify.AboveEnvelope},
		{"just above the envelope", "0 2; 1 5/4; 2 0.875000001", 2, verify.AboveEnvelope},
		{"skipped iterations count", "0 2; 10 0.6", 1, verify.AboveEnvelope},
		{"below the optimum", "0 2; 1 0.499999999; 2 0", 1, verify.BelowOptimum},
		{"a rise", "0 2; 1 0.6; 2 0.7", 2, verify.PoorDecrease},
		{"a negative weight", "0 2 1 0 0; 1 1 -1e-9 1.000000001 0", 1, verify.WrongWeights},
		{"a lost weight", "0 2 1 0 0; 1 1 0 0.999 0", 1, verify.WrongWeights},
		{"another function", "0 4 1 0 0", 0, verify.WrongValue},
		{"two atoms at once", "0 2 1 0 0; 1 1/2 0 1/2 1/2", 1, verify.WrongStep},
		{"not the best atom", "0 1 0 1 0; 1 5/4 1/2 1/2 0", 1, verify.WrongStep},
		{"a short step", "0 2 1 0 0; 1 5/4 1/2 1/2 0", 1, verify.PoorDecrease},
		{"a stall", "0 2 1 0 0; 1 2 1 0 0", 1, verify.PoorDecrease},
	} {
		verdict, err := verify.Audit(t.Context(), auditedTriangle(), traceOf(t, c.trace), verify.AuditOptions{Rate: big.NewRat(3, 4)})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if v := verdict.Violation; (v == nil) != (c.fault == "") || v != nil && (v.Row != c.row || v.Fault != c.fault) {
			t.Errorf("%s: got %+v", c.name, v)
		}
	}
}

// A step that drops a weight too small to print looks like no step at all, but
// there cannot be more of them in a row than there are atoms.
func TestAuditTellsHiddenDropsFromAStall(t *testing.T) {
	p := verify.Problem{Atoms: rational.FromInts([][]int64{{10}, {1}, {-1}}), Objective: verify.Quadratic{Q: rational.Identity(1)}}
	trace := traceOf(t, "4 2 1/9 8/9 0; 5 .5 0 1 0; 6 .5 0 1 0; 7 .5 0 1 0; 8 .5 0 1 0; 9 .5 0 1 0")
	for allowance, want := range map[string]int{"0": 2, "5e-7": 5} {
		for _, row := range trace {
			for i := range row.Weights {
				row.Weights[i].Allowance = exactNumber(t, allowance)
			}
		}
		verdict, err := verify.Audit(t.Context(), p, trace, verify.AuditOptions{})
		if err != nil || verdict.Violation == nil || verdict.Violation.Row != want {
			t.Errorf("allowance %s: %+v, %v", allowance, verdict, err)
		}
	}
}

func TestAuditOfAStatedFunctionUsesTheTraceForItsOptimum(t *testing.T) {
	p := auditedTriangle()
	p.Objective = verify.Stated{Mu: big.NewRat(1, 1), Lipschitz: big.NewRat(1, 1)}
	for trace, consistent := range map[string]bool{"0 9; 1 9; 2 9": true, "0 9; 1 5; 2 3; 3 1": true, "0 9; 1 8; 2 1": false} {
		verdict, err := verify.Audit(t.Context(), p, traceOf(t, trace), verify.AuditOptions{Rate: big.NewRat(3, 4)})
		if err != nil || (verdict.Violation == nil) != consistent {
			t.Errorf("%s: %+v, %v", trace, verdict, err)
		}
	}
}

func TestAuditRefusesUnfitTraces(t *testing.T) {
	for want, trace := range map[string][]verify.TraceRow{
		"no rows":                         nil,
		"no value":                        {{}},
		"iteration -1 is not":             traceOf(t, "-1 2"),
		"iteration 0 follows iteration 1": traceOf(t, "1 2; 0 2"),
		"iteration 0 follows iteration 0": traceOf(t, "0 2; 0 2; 0 2; 0 2"),
		"there are 2 weights":             traceOf(t, "0 2 1 0"),
	} {
		if _, err := verify.Audit(t.Context(), auditedTriangle(), trace, verify.AuditOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// On [−1, 1], log(1 + e^(−su)) + log(1 + e^(su)) + u²/2 − 9su is least at 1.
func TestOptimalValueBracketsALogisticLoss(t *testing.T) {
	for _, s := range []int64{1, 90, 500} {
		p := verify.Problem{Atoms: rational.FromInts([][]int64{{-1}, {1}}), Objective: verify.Logistic{
			X: rational.FromInts([][]int64{{s}, {-s}}), Y: rational.Ints(1, 1), B: rational.Ints(-9 * s), Ridge: big.NewRat(1, 1),
		}}
		// The two losses add up to s + 2·log(1 + e⁻ˢ).
		loss := bigfloat.Exp(new(big.Float).SetPrec(900).SetInt64(-s))
		want, _ := bigfloat.Log(loss.Add(loss, big.NewFloat(1))).Rat(nil)
		want.Add(want, want).Add(want, big.NewRat(1-16*s, 2))
		for _, near := range []rational.Vector{nil, rational.Ints(0, 3)} {
			lower, upper, err := verify.OptimalValue(t.Context(), p, near)
			if err != nil || lower.Cmp(want) > 0 || upper.Cmp(want) < 0 ||
				near != nil && new(big.Rat).Sub(upper, lower).Cmp(big.NewRat(1, 1e18)) > 0 {
				t.Errorf("s = %d, near %v: [%v, %v], %v", s, near, lower, upper, err)
			}
		}
	}
}

// On the segment from −1 to 1, f = u²/2 has C = 4 and f* = 0.
func TestAuditNeedsNoRateToSeeAStall(t *testing.T) {
	p := verify.Problem{Atoms: rational.FromInts([][]int64{{1}, {-1}}), Objective: verify.Quadratic{Q: rational.Identity(1)}}
	for _, c := range []struct {
		options    verify.AuditOptions
		within     string
		justBeyond string
	}{
		// 1/e ≥ 2 + t/D, with two steps to spare.
		{verify.AuditOptions{Method: verify.Classic}, "0 1/2; 18 1/4", "0 1/2; 18 0.2501"},
		{verify.AuditOptions{Method: verify.AwaySteps}, "0 1/2; 34 1/4", "0 1/2; 34 0.2501"},
		{verify.AuditOptions{Method: verify.Blended}, "0 1/2; 130 1/4", "0 1/2; 130 0.2501"},
		{verify.AuditOptions{Method: verify.Blended, SparsityControl: big.NewRat(1, 1)}, "0 1/2; 34 1/4", "0 1/2; 34 0.2501"},
		{verify.AuditOptions{Method: verify.Classic, Backtracking: big.NewRat(2, 1)}, "0 1/2; 34 1/4", "0 1/2; 34 0.2501"},
		{verify.AuditOptions{Method: verify.Pairwise}, "0 1/2; 103 1/4", "0 1/2; 103 0.2501"},
		{verify.AuditOptions{Method: verify.Classic, Lazy: true}, "0 1/2; 520 1/4", "0 1/2; 530 0.2501"},
	} {
		for trace, consistent := range map[string]bool{c.within: true, c.justBeyond: false} {
			verdict, err := verify.Audit(t.Context(), p, traceOf(t, trace), c.options)
			if err != nil || (verdict.Violation == nil) != consistent || !consistent && verdict.Violation.Fault != verify.AboveEnvelope {
				t.Errorf("%+v, %s: %+v, %v", c.options, trace, verdict.Violation, err)
			}
		}
	}
}

// With r = 1/16 the fully corrective envelope falls by 15/16 a step, and the blended by 35/36 in two.
func TestAuditDerivesEachMethodsRate(t *testing.T) {
	for method, want := range map[verify.Method]string{verify.AwaySteps: "1/16", verify.Blended: "1/36", verify.FullyCorrective: "1/16"} {
		options := verify.AuditOptions{Method: method, Rate: big.NewRat(1, 16)}
		verdict, err := verify.Audit(t.Context(), auditedTriangle(), traceOf(t, "0 2; 1 1.91"), options)
		if err != nil || verdict.Rate.RatString() != want || (verdict.Violation != nil) != (method == verify.FullyCorrective) {
			t.Errorf("%v: %+v, %v", method, verdict, err)
		}
	}
}

func TestAuditSparesCorrectionsThatStopAtATolerance(t *testing.T) {
	options := verify.AuditOptions{Method: verify.FullyCorrective, Rate: big.NewRat(1, 2)}
	verdict, err := verify.Audit(t.Context(), auditedTriangle(), traceOf(t, "0 2; 1 0.5001; 100 0.50005"), options)
	if err != nil || verdict.Violation != nil {
		t.Errorf("%+v, %v", verdict, err)
	}
}

func TestAuditUsesWhateverARowHas(t *testing.T) {
	point := func(text string) []verify.Reading { return traceOf(t, "0 0 "+text)[0].Weights }
	gap := func(text string) verify.Reading { return point(text)[0] }
	for name, c := range map[string]struct {
		trace string
		edit  func(rows []verify.TraceRow)
		fault verify.Fault
	}{
		"a gap below the error":       {"0 2; 5 1; 6 1", func(rows []verify.TraceRow) { rows[1].Gap = gap("0.4") }, verify.WrongGap},
		"the gap after the last step": {"0 2; 1 1", func(rows []verify.TraceRow) { rows[1].Gap = gap("0") }, ""},
		"the next row's gap":          {"0 2; 1 1", func(rows []verify.TraceRow) { rows[0].Gap = gap("0.5") }, ""},
		"a point outside":             {"0 1.625", func(rows []verify.TraceRow) { rows[0].Point = point("1 3/2") }, verify.WrongWeights},
		"another point's objective":   {"0 2", func(rows []verify.TraceRow) { rows[0].Point = point("1 1") }, verify.WrongValue},
		"a step to no atom": {"0 2; 1 1/2", func(rows []verify.TraceRow) {
			rows[0].Point = point("0 2")
			rows[1].Point = point("0 1")
		}, verify.WrongStep},
		"a late row owes the decrease": {"0 2 1 0 0; 2 1.001", func([]verify.TraceRow) {}, verify.PoorDecrease},
		"and has paid it":              {"0 2 1 0 0; 2 1", func([]verify.TraceRow) {}, ""},
	} {
		rows := traceOf(t, c.trace)
		c.edit(rows)
		verdict, err := verify.Audit(t.Context(), auditedTriangle(), rows, verify.AuditOptions{})
		if err != nil || (verdict.Violation == nil) != (c.fault == "") || c.fault != "" && verdict.Violation.Fault != c.fault {
			t.Errorf("%s: %+v, %v", name, verdict.Violation, err)
		}
	}
}

func TestAuditKeepsItsPrecisionBelowFloat64(t *testing.T) {
	trace := traceOf(t, "0 2 1 0 0; 1 1.00000000000000000000001 0 1 0")
	verdict, err := verify.Audit(t.Context(), auditedTriangle(), trace, verify.AuditOptions{Floor: new(big.Rat)})
	if err != nil || verdict.Violation == nil || verdict.Violation.Fault != verify.WrongValue {
		t.Errorf("%+v, %v", verdict, err)
	}
}

func TestAStoppedAuditSaysHowFarItGot(t *testing.T) {
	auditor, err := verify.NewAuditor(t.Context(), auditedTriangle())
	trace := traceOf(t, "0 2 1 0 0; 1 1 0 1 0")
	if err == nil {
		_, err = auditor.Audit(t.Context(), trace, verify.AuditOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	verdict, err := auditor.Audit(ctx, trace, verify.AuditOptions{})
	if !errors.Is(err, context.Canceled) || verdict.Passed.Rows != 0 {
		t.Errorf("%+v, %v", verdict, err)
	}
}
