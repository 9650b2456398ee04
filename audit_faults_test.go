package polycond_test

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"example.com/polycond/floatsolver"
	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
)

// A plantedFault is a mistake that public Frank-Wolfe code has shipped, or its kin.
type plantedFault string

const (
	wrongOracle       plantedFault = "The oracle never returns one atom of the solution"
	frozen            plantedFault = "The solver freezes at step 4"
	halfSteps         plantedFault = "Steps are half as long as they should be"
	negativeWeights   plantedFault = "An away step may be as long as 1"
	missedAwayAtom    plantedFault = "The search for the away atom skips the first atom"
	inactiveAwayAtom  plantedFault = "The search for the away atom includes inactive atoms"
	noAwaySteps       plantedFault = "Away steps are never taken"
	wrongPairwise     plantedFault = "A pairwise step updates the weights as a regular step does"
	unlimitedPairwise plantedFault = "A pairwise step has the limit of an away step"
	noCorrection      plantedFault = "The correction is skipped"
)

// A copiedSolver is a plain solver for quadratics, with room for variants and faults. It shares
// no code with package floatsolver but the objective.
type copiedSolver struct {
	method                         verify.Method
	steps                          int
	sparsity                       float64 // K
	lazy, backtracks, startsInside bool
	fault                          plantedFault
	missedAtom                     int

	problem      floatsolver.Problem
	x            []float64
	lazyEstimate float64
	lipschitz    float64
}

func (s *copiedSolver) combine(weights []float64) []float64 {
	_, m := s.problem.Atoms.Dims()
	u := make([]float64, m)
	for i, weight := range weights {
		floats.AddScaled(u, weight, s.problem.Atoms.RawRowView(i))
	}
	return u
}

// evaluate returns f, and the slope towards each atom.
func (s *copiedSolver) evaluate() (value float64, slopes []float64) {
	u := s.combine(s.x)
	gradient := make([]float64, len(u))
	value = s.problem.Objective.Evaluate(u, gradient)
	for i := range s.x {
		slopes = append(slopes, floats.Dot(gradient, s.problem.Atoms.RawRowView(i))-floats.Dot(gradient, u))
	}
	return value, slopes
}

func (s *copiedSolver) extremes(slopes []float64) (best, bestActive, worstActive int) {
	best = floats.MaxIdx(s.x)
	bestActive = best
	worstActive = best
	for i, slope := range slopes {
		if slope < slopes[best] && (s.fault != wrongOracle || i != s.missedAtom) {
			best = i
		}
		if s.x[i] > 0 && slope < slopes[bestActive] {
			bestActive = i
		}
		isCandidate := (s.x[i] > 0 || s.fault == inactiveAwayAtom) && (i > 0 || s.fault != missedAwayAtom)
		if isCandidate && slope > slopes[worstActive] {
			worstActive = i
		}
	}
	return best, bestActive, worstActive
}

func (s copiedSolver) run(p floatsolver.Problem) (run []floatsolver.Iterate) {
	n, _ := p.Atoms.Dims()
	s.problem = p
	s.lipschitz = 1e-3
	s.x = make([]float64, n)
	s.x[0] = 1
	if s.startsInside {
		s.x = slices.Repeat([]float64{1 / float64(n)}, n)
	}
	for k := range s.steps {
		value, slopes := s.evaluate()
		best, _, _ := s.extremes(slopes)
		gap := -slopes[best]
		if k == 0 {
			s.lazyEstimate = gap
		}
		if s.lazy {
			gap = s.lazyEstimate
		}
		run = append(run, floatsolver.Iterate{Value: value, Gap: gap, Weights: slices.Clone(s.x), Point: s.combine(s.x)})
		if s.fault != frozen || k < 4 {
			s.step(slopes)
		}
	}
	return run
}

const theIterate = -1

func (s *copiedSolver) step(slopes []float64) {
	best, bestActive, worst := s.extremes(slopes)
	if s.lazy {
		enough := s.lazyEstimate / s.sparsity
		if -slopes[bestActive] >= enough {
			best = bestActive
		} else if -slopes[best] < enough {
			s.lazyEstimate /= 2
			return
		}
	}
	gap := -slopes[best]
	switch {
	case s.method == verify.AwaySteps && slopes[worst] > gap && s.fault != noAwaySteps:
		s.move(theIterate, worst, slopes[worst])
	case s.method == verify.Pairwise:
		s.move(best, worst, slopes[worst]+gap)
	case s.method == verify.Blended && s.sparsity*(slopes[worst]-slopes[bestActive]) >= gap:
		s.move(bestActive, worst, slopes[worst]-slopes[bestActive])
	default:
		s.move(best, theIterate, gap)
	}
	for inner := 0; s.method == verify.FullyCorrective && s.fault != noCorrection && inner < 5000; inner++ {
		_, slopes = s.evaluate()
		_, bestActive, worst = s.extremes(slopes)
		if slopes[worst]-slopes[bestActive] < 1e-10 {
			break
		}
		s.move(bestActive, worst, slopes[worst]-slopes[bestActive])
	}
}

func (s *copiedSolver) direction(to, from int) []float64 {
	end := func(atom int) []float64 {
		if atom == theIterate {
			return s.x
		}
		return slices.Insert(make([]float64, len(s.x)-1), atom, 1)
	}
	return floats.SubTo(make([]float64, len(s.x)), end(to), end(from))
}

func (s *copiedSolver) move(to, from int, slope float64) {
	w := s.direction(to, from)
	v := s.combine(w)
	curvature := s.problem.Objective.(floatsolver.StepRule).Curvature(v)
	if slope <= 1e-14 || curvature == 0 {
		return
	}
	if s.backtracks {
		s.lipschitz *= 0.9
		for s.lipschitz*floats.Dot(v, v) < curvature {
			s.lipschitz *= 2
		}
		curvature = s.lipschitz * floats.Dot(v, v)
	}
	limit := 1.0
	switch {
	case from == theIterate, s.fault == negativeWeights:
	case to == theIterate, s.fault == unlimitedPairwise:
		limit = s.x[from] / (1 - s.x[from])
		if to != theIterate {
			limit = min(limit, 1)
		}
	default:
		limit = s.x[from]
	}
	gamma := min(slope/curvature, limit)
	switch s.fault {
	case halfSteps:
		gamma /= 2
	case wrongPairwise:
		w = s.direction(to, theIterate)
	}
	floats.AddScaled(s.x, gamma, w)
	if from != theIterate && math.Abs(s.x[from]) < 1e-15 {
		s.x[from] = 0
	}
}

// visiblyDiffer returns the first row in which two runs differ, if they do so by a lot there.
func visiblyDiffer(honest, faulty []floatsolver.Iterate) (row int, differ bool) {
	for row := range honest {
		if !floats.EqualApprox(honest[row].Weights, faulty[row].Weights, 1e-12) {
			return row, !floats.EqualApprox(honest[row].Weights, faulty[row].Weights, 1e-2)
		}
	}
	return 0, false
}

// countCatches plants a fault in runs that it visibly changes, and counts for each form how
// many audits, in full and at six digits, find a violation.
func countCatches(t *testing.T, fault plantedFault, methods []verify.Method) (caught []int, audits int) {
	const runs = 10
	folder := t.TempDir()
	caught = make([]int, len(logForms))
	for seed := 0; audits < 2*runs; seed++ {
		p := seededRegression(seed, []string{"cross:6", "simplex:9", "hypersimplex:5,2"}[seed%3])
		rounded, _, _ := problemfile.Floats(p)
		solver := copiedSolver{method: methods[audits/2%len(methods)], sparsity: 1, steps: 200}
		honest := solver.run(rounded)
		solver.fault = fault
		solver.missedAtom = 1 + floats.MaxIdx(honest[len(honest)-1].Weights[1:])
		faulty := solver.run(rounded)
		firstWrong, differ := visiblyDiffer(honest, faulty)
		missesOptimum := faulty[len(faulty)-1].Value > 1.001*honest[len(honest)-1].Value
		if !differ || (fault == wrongOracle || fault == frozen) && !missesOptimum {
			continue
		}
		bench := newAuditBench(t, p, verify.AuditOptions{Method: solver.method}, folder)
		for _, format := range []string{"%v", "%.6g"} {
			audits++
			for i, form := range logForms {
				violation := bench.verdict(faulty, form, format).Violation
				if violation == nil {
					continue
				}
				caught[i]++
				if violation.Row < firstWrong-1 { // a wrong gap shows a row before the wrong step
					t.Errorf("%s, seed %d, %s: the change is in row %d, but %+v", fault, seed, form.name, firstWrong, violation)
				}
			}
		}
	}
	return caught, audits
}

func TestManualSaysWhichPlantedFaultsAreCaught(t *testing.T) {
	t.Parallel()
	manual := string(must(os.ReadFile("docs/audits.md")))
	away := []verify.Method{verify.AwaySteps}
	pairwise := []verify.Method{verify.Pairwise}
	for fault, methods := range map[plantedFault][]verify.Method{
		wrongOracle: allMethods, frozen: allMethods, halfSteps: allMethods[:4],
		negativeWeights: away, missedAwayAtom: away, inactiveAwayAtom: away, noAwaySteps: away,
		wrongPairwise: pairwise, unlimitedPairwise: pairwise, noCorrection: {verify.FullyCorrective},
	} {
		caught, audits := countCatches(t, fault, methods)
		cells := []string{string(fault)}
		for i, count := range caught {
			switch count {
			case audits:
				cells = append(cells, "always")
			case 0:
				cells = append(cells, "never")
			default:
				cells = append(cells, "at times")
			}
			mustCatch := logForms[i].weightsEvery == 1 || i > 0 && (fault == wrongOracle || fault == frozen)
			if mustCatch && count < audits {
				t.Errorf("%s, %s: %d of %d are caught", fault, logForms[i].name, count, audits)
			}
		}
		if row := "| " + strings.Join(cells, " | ") + " |"; !strings.Contains(manual, row) {
			t.Errorf("docs/audits.md lacks the row\n%s\nfor the counts %v", row, caught)
		}
	}
}
