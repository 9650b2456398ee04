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

	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/floatsolver"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
	"example.com/polycond/verify/tracefile"
)

var allMethods = []verify.Method{verify.AwaySteps, verify.Classic, verify.Pairwise, verify.Blended, verify.FullyCorrective}

// A logForm is what a solver logs besides the objective.
type logForm struct {
	name             string
	gap, coordinates bool
	weightsEvery     int // 0 for never
}

var logForms = []logForm{
	{name: "Objective"},
	{name: "With the gap", gap: true},
	{name: "Coordinates", coordinates: true},
	{name: "Every tenth row's weights", weightsEvery: 10},
	{name: "All weights", weightsEvery: 1},
}

// write prints a run as CSV, with each number in the format.
func (form logForm) write(run []floatsolver.Iterate, format string) []byte {
	text := bytes.NewBufferString("k,f")
	cells := func(numbers ...float64) {
		for _, x := range numbers {
			fmt.Fprintf(text, ","+format, x)
		}
	}
	names := func(prefix string, n int) {
		for i := range n {
			fmt.Fprintf(text, ",%s%d", prefix, i+1)
		}
	}
	if form.gap {
		text.WriteString(",gap")
	}
	if form.coordinates {
		names("u", len(run[0].Point))
	}
	if form.weightsEvery > 0 {
		names("x", len(run[0].Weights))
	}
	for k, it := range run {
		fmt.Fprint(text, "\n", k)
		cells(it.Value)
		if form.gap {
			cells(it.Gap)
		}
		if form.coordinates {
			cells(it.Point...)
		}
		if form.weightsEvery > 0 && k%form.weightsEvery == 0 {
			cells(it.Weights...)
		}
	}
	return text.Bytes()
}

// An auditBench takes runs on one problem through a file, as a user would.
type auditBench struct {
	t       *testing.T
	problem verify.Problem
	auditor *verify.Auditor
	options verify.AuditOptions
	path    string
}

func newAuditBench(t *testing.T, p verify.Problem, options verify.AuditOptions, folder string) auditBench {
	hasRate := options.Method != verify.Classic && options.Method != verify.Pairwise
	if hasRate && p.Atoms != nil {
		if g := rateIfAny(t, p); g != nil {
			options.Rate = g.Rate
		}
	}
	return auditBench{t: t, problem: p, auditor: must(verify.NewAuditor(t.Context(), p)), options: options, path: filepath.Join(folder, "trace.csv")}
}

func (b auditBench) verdict(run []floatsolver.Iterate, form logForm, format string) *verify.Verdict {
	if err := os.WriteFile(b.path, form.write(run, format), 0o600); err != nil {
		b.t.Fatal(err)
	}
	trace := must(tracefile.Read(b.t.Context(), b.path, b.problem, tracefile.Options{}))
	return must(b.auditor.Audit(b.t.Context(), trace.Rows, b.options))
}

// seededProblem is small and degenerate, with repeated atoms and ties.
func seededProblem(seed int, kind problemKind) verify.Problem {
	random := rand.New(rand.NewPCG(uint64(seed), 4))
	numbers := make(recipe, recipeLength)
	for i := range numbers {
		numbers[i] = random.Int64N(9) - 4
	}
	return numbers.problem(kind)
}

// seededRegression is least squares on a family, with data in hundredths.
func seededRegression(seed int, spec string) verify.Problem {
	random := rand.New(rand.NewPCG(uint64(seed), 5))
	described := must(family.Describe(spec))
	normals := func(n int) rational.Vector {
		v := rational.Zeros(n)
		for _, x := range v {
			x.SetFrac64(int64(100*random.NormFloat64()), 100)
		}
		return v
	}
	var x rational.Matrix
	for range described.Coordinates() + 4 {
		x = append(x, normals(described.Coordinates()))
	}
	return verify.Problem{Shape: described, Atoms: must(shape.Atoms(described)), Objective: verify.LeastSquares{X: x, Y: normals(len(x))}}
}

// scaled is fewer under the race detector, and more if the environment asks.
func scaled(t *testing.T, runs int) int {
	build, known := debug.ReadBuildInfo()
	if testing.Short() || known && slices.Contains(build.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		return runs / 5
	}
	return runs * environmentNumber(t, "POLYCOND_PROPERTY_SCALE")
}

func TestAuditPassesHonestRuns(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	kinds := problemKinds()
	families := []string{"cross:4", "simplex:6", "unitsimplex:4", "cube:3", "birkhoff:3", "ksparse:3,2"}
	for seed := range scaled(t, 400) {
		p := seededProblem(seed, kinds[seed%len(kinds)])
		if seed%4 == 0 {
			p = seededRegression(seed, families[seed/4%len(families)])
		}
		method := allMethods[seed%len(allMethods)]
		run := floatRun(t, p, floatsolver.Method(method), 40)
		bench := newAuditBench(t, p, verify.AuditOptions{Method: method}, folder)
		odd := []string{"%.6f", "%.5e", "%.3g", "%.15f"}[seed/3%4]
		for _, form := range logForms {
			for _, format := range []string{"%v", "%.6g", odd} {
				verdict := bench.verdict(run, form, format)
				if verdict.Violation != nil {
					t.Fatalf("seed %d, %v, %s, %s: %+v", seed, method, form.name, format, verdict.Violation)
				}
				if form.weightsEvery == 1 && verdict.StepsChecked != len(run)-1 || form.name == "Objective" && verdict.StepsChecked > 0 {
					t.Fatalf("seed %d, %v, %s, %s: %d of %d steps are checked", seed, method, form.name, format, verdict.StepsChecked, len(run)-1)
				}
			}
		}
	}
}

// The audit has only the oracle here, though the list is small.
func TestAuditPassesHonestRunsOnDescribedPolytopes(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	families := []string{"cube:5", "birkhoff:3", "permutahedron:4", "ksparse:5,2", "spanningtree:4", "cross:5"}
	for seed := range scaled(t, 60) {
		p := seededRegression(seed, families[seed%len(families)])
		method := allMethods[seed%len(allMethods)]
		run := floatRun(t, p, floatsolver.Method(method), 60)
		p.Atoms = nil
		bench := newAuditBench(t, p, verify.AuditOptions{Method: method}, folder)
		for _, format := range []string{"%v", "%.6g"} {
			verdict := bench.verdict(run, logForm{gap: true, coordinates: true}, format)
			if verdict.Violation != nil || method == verify.Classic && verdict.StepsChecked == 0 && len(run) > 1 {
				t.Fatalf("seed %d, %v, %s: %+v after %d steps", seed, method, format, verdict.Violation, verdict.StepsChecked)
			}
		}
	}
}

// The copy of the solver goes on long after it has converged, and has the variants that
// package floatsolver lacks.
func TestAuditPassesHonestVariants(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	for seed := range scaled(t, 40) {
		p := seededRegression(seed, []string{"cross:4", "simplex:7", "cube:3"}[seed%3])
		solver := copiedSolver{method: allMethods[seed%len(allMethods)], sparsity: 2, steps: 150}
		options := verify.AuditOptions{Method: solver.method}
		switch seed % 4 {
		case 1:
			solver.lazy = solver.method != verify.FullyCorrective
			options.Lazy = solver.lazy
		case 2:
			solver.backtracks = true
			p.Step = verify.LipschitzStep
			options.Backtracking = rational.Ints(2)[0]
		case 3:
			solver.startsInside = true
		}
		rounded, _, _ := problemfile.Floats(p)
		run := solver.run(rounded)
		bench := newAuditBench(t, p, options, folder)
		for _, form := range logForms {
			for _, format := range []string{"%v", "%.6g"} {
				if v := bench.verdict(run, form, format).Violation; v != nil {
					t.Fatalf("seed %d, %+v, %s, %s: %+v", seed, solver, form.name, format, v)
				}
			}
		}
	}
}
