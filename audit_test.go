package polycond_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/polycond/floatsolver"
	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
	"example.com/polycond/verify/tracefile"
)

func seededProblem(seed int, kind problemKind) verify.Problem {
	random, numbers := rand.New(rand.NewPCG(uint64(seed), 4)), make(recipe, recipeLength)
	for i := range numbers {
		numbers[i] = random.Int64N(9) - 4
	}
	return numbers.problem(kind)
}

// An auditedRun takes a run through a file, as a user would.
type auditedRun struct {
	problem verify.Problem
	options verify.AuditOptions
	path    string
}

func prepareAudit(t *testing.T, p verify.Problem, method verify.Method, path string) auditedRun {
	a := auditedRun{p, verify.AuditOptions{Method: method, NearOptimum: problemfile.NearOptimum(t.Context(), p)}, path}
	if method == verify.AwaySteps {
		if g := rateIfAny(t, p); g != nil {
			a.options.Rate = g.Rate
		}
	}
	return a
}

func (a auditedRun) verdict(t *testing.T, run []floatsolver.Iterate, format string) *verify.Verdict {
	text := bytes.NewBufferString("f")
	for i := range a.problem.Atoms {
		fmt.Fprintf(text, ",x%d", i+1)
	}
	for _, it := range run {
		fmt.Fprintf(text, "\n"+format, it.Value)
		for _, weight := range it.Weights {
			fmt.Fprintf(text, ","+format, weight)
		}
	}
	if err := os.WriteFile(a.path, text.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	read, err := tracefile.Read(a.path, tracefile.Options{Atoms: len(a.problem.Atoms)})
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := verify.Audit(t.Context(), a.problem, read.Rows, a.options)
	if err != nil {
		t.Fatal(err)
	}
	return verdict
}

func TestAuditPassesHonestRuns(t *testing.T) {
	t.Parallel()
	runs := 1000
	if build, ok := debug.ReadBuildInfo(); testing.Short() || ok && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		runs = 100
	}
	kinds, path, steps := problemKinds(), filepath.Join(t.TempDir(), "trace.csv"), 0
	methods := []verify.Method{verify.AwaySteps, verify.AwaySteps, verify.AwaySteps, verify.Pairwise, verify.Classic}
	for seed := range runs {
		kind := kinds[seed%4]
		if seed%11 == 0 { // logarithms cost more
			kind = kinds[4+seed%3]
		}
		p, method := seededProblem(seed, kind), methods[seed%len(methods)]
		run, audit := floatRun(t, p, tracefile.FloatMethod(method), 40), prepareAudit(t, p, method, path)
		formats := []string{"%v", "%.6g"}
		if seed%3 == 0 {
			formats = append(formats, []string{"%.6f", "%.5e", "%.3g", "%.15f"}[seed/12%4])
		}
		for _, format := range formats {
			verdict := audit.verdict(t, run, format)
			if verdict.Violation != nil || verdict.StepsChecked != len(run)-1 {
				t.Fatalf("seed %d, %s, %s: %+v after %d steps", seed, kind.name, format, verdict.Violation, verdict.StepsChecked)
			}
		}
		steps += len(run) - 1
	}
	t.Logf("%d runs of %d steps in all", runs, steps)
}

// A plantedFault is a mistake that public Frank-Wolfe code has shipped, or its kin.
type plantedFault string

const (
	noFault           plantedFault = ""
	negativeWeights   plantedFault = "an away step may be as long as 1"
	missedAwayVertex  plantedFault = "the search for the away atom skips the first atom"
	inactiveAwayAtom  plantedFault = "the search for the away atom includes inactive atoms"
	noAwaySteps       plantedFault = "away steps are never taken"
	wrongPairwise     plantedFault = "a pairwise step updates the weights as a regular step does"
	unlimitedPairwise plantedFault = "a pairwise step has the limit of an away step"
	halfSteps         plantedFault = "steps are half as long as they should be"
)

// copiedSolver is a plain copy of the solver, with exact line search and room for a fault.
func copiedSolver(p floatsolver.Problem, pairwise bool, fault plantedFault) (run []floatsolver.Iterate) {
	n, m := p.Atoms.Dims()
	combine := func(x []float64) []float64 {
		u := make([]float64, m)
		for i, weight := range x {
			floats.AddScaled(u, weight, p.Atoms.RawRowView(i))
		}
		return u
	}
	unit := func(i int) []float64 { return slices.Insert(make([]float64, n-1), i, 1) }
	minus := func(a, b []float64) []float64 { return floats.SubTo(make([]float64, n), a, b) }
	x, gradient := unit(0), make([]float64, m)
	for range 20 {
		run = append(run, floatsolver.Iterate{Value: p.Objective.Evaluate(combine(x), gradient), Weights: slices.Clone(x)})
		slope := func(w []float64) float64 { return floats.Dot(gradient, combine(w)) }
		j, l := 0, floats.MaxIdx(x)
		for i := range n {
			if slope(unit(i)) < slope(unit(j)) {
				j = i
			}
			if (x[i] > 0 || fault == inactiveAwayAtom) && (i > 0 || fault != missedAwayVertex) && slope(unit(i)) > slope(unit(l)) {
				l = i
			}
		}
		w, limit := minus(unit(j), x), 1.0
		if slope(w) > -1e-9 {
			break
		}
		if pairwise {
			w, limit = minus(unit(j), unit(l)), x[l]
		} else if away := minus(x, unit(l)); slope(away) <= slope(w) && fault != noAwaySteps {
			w, limit = away, x[l]/(1-x[l])
		}
		unlimited := -slope(w) / p.Objective.(floatsolver.StepRule).Curvature(combine(w))
		gamma := min(unlimited, limit)
		switch fault {
		case negativeWeights:
			gamma = min(unlimited, 1)
		case unlimitedPairwise:
			gamma = min(unlimited, 1, x[l]/(1-x[l]))
		case halfSteps:
			gamma /= 2
		case wrongPairwise:
			w = minus(unit(j), x)
		}
		if floats.AddScaled(x, gamma, w); x[l]*x[l] < 1e-30 {
			x[l] = 0
		}
	}
	return run
}

// Wherever a fault visibly changes a run, the audit must blame it, and no row before the change.
func TestAuditCatchesPlantedFaults(t *testing.T) {
	t.Parallel()
	for fault, want := range map[plantedFault]verify.Fault{
		negativeWeights: verify.WrongWeights, unlimitedPairwise: verify.WrongWeights, halfSteps: verify.PoorDecrease,
		missedAwayVertex: verify.WrongStep, inactiveAwayAtom: verify.PoorDecrease, noAwaySteps: verify.WrongStep,
		wrongPairwise: verify.WrongStep,
	} {
		method, path := verify.AwaySteps, filepath.Join(t.TempDir(), "trace.csv")
		if fault == wrongPairwise || fault == unlimitedPairwise {
			method = verify.Pairwise
		}
		var changed, caught, caughtRounded, named int
		for seed := 0; changed < 20; seed++ {
			p := seededProblem(seed, problemKinds()[0])
			floatProblem, _, _ := problemfile.Floats(p)
			honest := copiedSolver(floatProblem, method == verify.Pairwise, noFault)
			faulty := copiedSolver(floatProblem, method == verify.Pairwise, fault)
			first := 0
			for first < min(len(honest), len(faulty)) && slices.Equal(honest[first].Weights, faulty[first].Weights) {
				first++
			}
			if first == min(len(honest), len(faulty)) || floats.EqualApprox(honest[first].Weights, faulty[first].Weights, 1e-3) {
				continue
			}
			changed++
			audit := prepareAudit(t, p, method, path)
			if v := audit.verdict(t, honest, "%v").Violation; v != nil {
				t.Errorf("seed %d: the honest copy is blamed: %+v", seed, v)
			}
			if v := audit.verdict(t, faulty, "%.16e").Violation; v != nil && v.Row == first {
				if caught++; v.Fault == want {
					named++
				}
			} else {
				t.Logf("%s, seed %d: the change is in row %d, and the verdict is %+v", fault, seed, first, v)
			}
			if v := audit.verdict(t, faulty, "%.5e").Violation; v != nil && v.Row >= first {
				caughtRounded++
			}
		}
		t.Logf("%s: of %d runs, %d caught at the first wrong row, %d as %q, and %d at 6 digits",
			fault, changed, caught, named, want, caughtRounded)
		if caught < changed || caughtRounded < changed || 2*named < changed {
			t.Errorf("%s: some runs got through", fault)
		}
	}
}
