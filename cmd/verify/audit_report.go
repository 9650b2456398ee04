package main

import (
	"fmt"
	"math/big"
	"strings"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

type auditOutput struct {
	Consistent     bool         `json:"consistent"`
	FirstViolation *int         `json:"first_violation"` // the iteration
	Line           int          `json:"line,omitempty"`
	Fault          verify.Fault `json:"fault,omitempty"`
	Reason         string       `json:"reason,omitempty"`
	Hint           string       `json:"hint,omitempty"`
	HintFlags      []string     `json:"hint_flags,omitempty"`

	Stopped        bool           `json:"stopped,omitempty"`
	Rows           int            `json:"rows"`
	StepsChecked   int            `json:"steps_checked"`
	StepsConfirmed int            `json:"steps_confirmed"`
	Checks         map[string]int `json:"checks"`
	FinalError     string         `json:"final_error,omitempty"`
	Method         string         `json:"method"`
	Rate           string         `json:"rate,omitempty"`
	Allowances     []string       `json:"allowances"`
	Assumptions    []string       `json:"assumptions,omitempty"`
}

func (a *audit) describe() (auditOutput, *report) {
	v := a.verdict
	human := new(report)
	output := auditOutput{
		Consistent:     v.Violation == nil,
		Stopped:        a.stop != nil,
		Rows:           len(a.trace.Rows),
		StepsChecked:   v.StepsChecked,
		StepsConfirmed: v.StepsConfirmed,
		Method:         a.options.Method.String(),
		Allowances:     a.allowances(),
		Assumptions:    describeProblem(human, a.file.Problem, a.auditor.Constants(), a.guarantee),
	}
	human.add("held to", "%s", a.heldTo())
	human.add("optimal value", "%s", describeOptimum(v))
	a.describeEnvelopes(human)
	if v.Rate != nil {
		output.Rate = a.rate().RatString()
	}
	human.add("trace", "%s; %s", a.describeRows(), describeSteps(v))
	output.Checks = describeChecks(human, v.Passed)
	addLines(human, "allowance", output.Allowances)
	if v.FinalError != nil {
		output.FinalError = describeFinalError(human, v, a.log.Rows[len(a.log.Rows)-1].Objective)
	}
	a.describeVerdict(human, &output)
	return output, human
}

func addLines(human *report, label string, lines []string) {
	for _, text := range lines {
		human.add(label, "%s", text)
		label = ""
	}
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (a *audit) heldTo() string {
	constants := a.auditor.Constants()
	rule := describeStep(constants)
	switch {
	case a.options.AnyStepLength:
		rule = "any step length"
	case a.options.Backtracking != nil:
		constants.Lipschitz = new(big.Rat).Mul(constants.Lipschitz, a.options.Backtracking)
		rule = "backtracking, as " + describeStep(constants)
	}
	if a.options.Lazy {
		return "lazy " + methodTitles[a.options.Method] + ", " + rule
	}
	return methodTitles[a.options.Method] + ", " + rule
}

func describeOptimum(v *verify.Verdict) string {
	switch {
	case v.OptimalLower == nil:
		return fmt.Sprintf("unknown; at most %s, as the trace shows", rational.Decimal(v.OptimalUpper, 12))
	case v.OptimalLower.Cmp(v.OptimalUpper) == 0:
		return brief(v.OptimalUpper)
	}
	width := new(big.Rat).Sub(v.OptimalUpper, v.OptimalLower)
	return fmt.Sprintf("%s, bracketed to within %s", rational.Decimal(v.OptimalUpper, shownDigits), rational.Decimal(width, 2))
}

func (a *audit) describeEnvelopes(human *report) {
	v := a.verdict
	theorem := a.auditor.Constants().Step.Theorem()
	switch {
	case v.Rate == nil:
		human.add("envelope", "not checked: %s", a.whyNoRate)
	case v.Rate.Cmp(a.rate()) == 0 && a.options.Method != verify.FullyCorrective:
		human.add("envelope", "r = %s (Theorem %d)", rational.Decimal(v.Rate, 6), theorem)
	default:
		human.add("envelope", "r = %s for this solver, from %s (Theorem %d)", rational.Decimal(v.Rate, 6), rational.Decimal(a.rate(), 6), theorem)
	}
	if v.Curvature != nil {
		human.add("without Φ", "O(C/k) with C = %s", rational.Decimal(v.Curvature, 6))
	}
}

// describeRows says what was read, such as "40 rows with the gap, and weights in 4".
func (a *audit) describeRows() string {
	var gaps, weights, points int
	for _, row := range a.trace.Rows {
		if row.Gap.Value != nil {
			gaps++
		}
		weights += min(1, len(row.Weights))
		points += min(1, len(row.Point))
	}
	total := len(a.trace.Rows)
	var parts []string
	for _, part := range []struct {
		name string
		rows int
	}{{"the gap", gaps}, {"weights", weights}, {"coordinates", points}} {
		if part.rows == total {
			parts = append(parts, part.name)
		} else if part.rows > 0 {
			parts = append(parts, fmt.Sprintf("%s in %d", part.name, part.rows))
		}
	}
	if parts == nil {
		return counted(total, "row") + " with the objective alone"
	}
	return counted(total, "row") + " with " + strings.Join(parts, " and ")
}

func describeSteps(v *verify.Verdict) string {
	text := counted(v.StepsConfirmed, "step") + " confirmed"
	if unseen := v.StepsChecked - v.StepsConfirmed; unseen > 0 {
		text += fmt.Sprintf(", and %d too small to see", unseen)
	}
	return text
}

// describeChecks lists those that were made, and returns the counts of all.
func describeChecks(human *report, passed verify.Checks) map[string]int {
	counts := make(map[string]int)
	var lines []string
	for _, check := range []struct {
		key  string
		rows int
		text string
	}{
		{"feasibility", passed.Feasibility, "the iterate is feasible"},
		{"objective", passed.Objective, "the objective is f at the iterate"},
		{"optimum", passed.Optimum, "the objective is not below f*"},
		{"gap", passed.Gap, "the gap bounds the error"},
		{"descent", passed.Descent, "the objective has not risen"},
		{"decrease", passed.Decrease, "it has fallen as the last iterate ensures"},
		{"sublinear_envelope", passed.Sublinear, "the error is within the O(C/k) envelope"},
		{"linear_envelope", passed.Linear, "the error is within the linear envelope"},
	} {
		counts[check.key] = check.rows
		if check.rows > 0 {
			lines = append(lines, counted(check.rows, "row")+": "+check.text)
		}
	}
	if lines == nil {
		lines = []string{"nothing"}
	}
	addLines(human, "checked", lines)
	return counts
}

func (a *audit) allowances() []string {
	var texts []string
	printed := a.trace.Allowances
	add := func(what, digits, floor string) {
		if digits != "" {
			texts = append(texts, fmt.Sprintf("%s: %s; plus a rounding floor of %s", what, digits, floor))
		}
	}
	v := a.verdict
	add("objective", printed.Objective, rational.Decimal(v.Floor, 2))
	add("weights", printed.Weights, shortNumber(a.options.Floor))
	add("coordinates", printed.Coordinates, shortNumber(a.options.Floor)+" of their range")
	if !a.options.Lazy {
		add("gap", printed.Gap, rational.Decimal(new(big.Rat).Add(v.Floor, v.Floor), 2))
	}
	if v.Rate != nil && v.Delay > 0 {
		texts = append(texts, fmt.Sprintf("envelope: delayed by %s, as the first row is not known to be at an atom", counted(v.Delay, "iteration")))
	}
	return texts
}

// describeFinalError returns the error as a decimal. One that only rounding makes negative is 0.
func describeFinalError(human *report, v *verify.Verdict, last verify.Reading) string {
	blur := new(big.Rat).Sub(v.OptimalUpper, v.OptimalLower)
	blur.Add(blur, v.Floor)
	if last.Allowance != nil {
		blur.Add(blur, last.Allowance)
	}
	if new(big.Rat).Abs(v.FinalError).Cmp(blur) > 0 {
		human.add("final error", "%s", rational.Decimal(v.FinalError, 6))
		return rational.Decimal(v.FinalError, shownDigits)
	}
	human.add("final error", "0, to within %s", rational.Decimal(blur, 2))
	if v.FinalError.Sign() < 0 {
		return "0"
	}
	return rational.Decimal(v.FinalError, shownDigits)
}

func (a *audit) describeVerdict(human *report, output *auditOutput) {
	v := a.verdict
	switch {
	case v.Violation != nil:
		a.describeViolation(human, output)
	case v.Passed.Rows < len(a.log.Rows):
		human.add("verdict", "stopped: consistent in the first %s, and the rest are not checked", counted(v.Passed.Rows, "row"))
	case len(a.log.Rows) == 1:
		human.add("verdict", "not refuted, but one row has no step to check")
	case v.StepsConfirmed == 0:
		human.add("verdict", "consistent, but no step could be confirmed")
		if a.trace.Allowances.Weights == "" && v.OptimalLower != nil {
			human.add("", "log %s at every step to have the steps checked", a.whatToLog())
		}
	default:
		human.add("verdict", "consistent")
	}
}

func (a *audit) whatToLog() string {
	switch {
	case a.file.Atoms == nil:
		return "the coordinates"
	case a.trace.Allowances.Coordinates != "":
		return "the weights"
	}
	return "the weights or the coordinates"
}

func (a *audit) describeViolation(human *report, output *auditOutput) {
	v := a.verdict.Violation
	output.FirstViolation = &a.log.Rows[v.Row].Iteration
	output.Line = a.line(v.Row)
	output.Fault = v.Fault
	output.Reason = v.Reason
	where := fmt.Sprint("line ", output.Line)
	if output.Line == 0 {
		where = fmt.Sprint("row ", a.log.Sources[v.Row]+1)
	}
	human.add("verdict", "violation at iteration %d, %s of %s", *output.FirstViolation, where, a.trace.Name)
	human.add("", "%s", v.Reason)
	if a.hint != nil {
		output.Hint = a.hint.String()
		output.HintFlags = a.hint.Flags
	}
}
