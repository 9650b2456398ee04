package exactlp_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/arith/lifting"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// proved solves p with the full help of floats, with one proposal and with none.
// The independent checker must accept every witness.
func proved(t *testing.T, p exactlp.Problem) exactlp.Solution {
	t.Helper()
	result, err := verify.LP(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	solutions := []exactlp.Solution{result.Solution}
	for proposals := range 2 {
		solution, err := exactlp.SolveWithProposals(t.Context(), p, proposals)
		if err != nil {
			t.Fatal(err)
		}
		solutions = append(solutions, *solution)
	}
	for k, solution := range solutions {
		result.Solution = solution
		if _, err := cert.Check(t.Context(), result.Certificate(), cert.Options{}); err != nil {
			t.Fatalf("solution %d, %+v: %v", k, solution, err)
		}
	}
	return solutions[0]
}

func expectOutcome(t *testing.T, p exactlp.Problem, want string) {
	t.Helper()
	solution := proved(t, p)
	got := string(solution.Status)
	if solution.Status == exactlp.Optimal {
		got = solution.Objective.RatString()
	}
	if got != want {
		t.Errorf("the outcome is %s, want %s", got, want)
	}
}

// exactly parses a number of the test's own. The empty text is nil.
func exactly(text string) *big.Rat {
	x, _ := rational.Parse(text)
	return x
}

func termsOf(texts []string) []exactlp.Term {
	terms := make([]exactlp.Term, len(texts))
	for j, text := range texts {
		terms[j] = exactlp.Term{Variable: j, Coefficient: exactly(text)}
	}
	return terms
}

// minimise builds a program in nonnegative variables from rows such as "1 2 <= 3".
func minimise(costs string, rows ...string) (p exactlp.Problem) {
	for cost := range strings.FieldsSeq(costs) {
		p.Variables = append(p.Variables, exactlp.Variable{Cost: exactly(cost), Bounds: exactlp.AtLeast(new(big.Rat))})
	}
	relations := map[string]func(*big.Rat) exactlp.Bounds{"<=": exactlp.AtMost, ">=": exactlp.AtLeast, "=": exactlp.EqualTo}
	for _, row := range rows {
		words, n := strings.Fields(row), len(p.Variables)
		p.Constraints = append(p.Constraints, exactlp.Constraint{Terms: termsOf(words[:n]), Bounds: relations[words[n]](exactly(words[n+1]))})
	}
	return p
}

func TestSolveCases(t *testing.T) {
	text, err := os.ReadFile("../testdata/cases/lp.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Name, Lower, Upper, Status, Objective string
		Minimise, RHS                         []string
		Equations                             [][]string
	}
	if err := json.Unmarshal(text, &cases); err != nil || len(cases) == 0 {
		t.Fatal("no cases: ", err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			p := minimise(strings.Join(c.Minimise, " "))
			for j := range p.Variables {
				p.Variables[j].Bounds = exactlp.Bounds{Lower: exactly(c.Lower), Upper: exactly(c.Upper)}
			}
			for i, row := range c.Equations {
				p.Constraints = append(p.Constraints, exactlp.Constraint{Terms: termsOf(row), Bounds: exactlp.EqualTo(exactly(c.RHS[i]))})
			}
			if c.Status == "optimal" {
				expectOutcome(t, p, c.Objective)
			} else {
				expectOutcome(t, p, c.Status)
			}
		})
	}
}

func TestSolveAwkwardPrograms(t *testing.T) {
	justOverOne := "1." + strings.Repeat("0", 39) + "1"
	tenTo := func(exponent int) string { return "1" + strings.Repeat("0", exponent) }
	prime := fmt.Sprint(lifting.FirstPrime)
	crossed := minimise("1")
	crossed.Variables[0].Bounds.Upper = exactly("-1")
	repeated := minimise("-1", "1 <= 6")
	repeated.Constraints[0].Terms = append(repeated.Constraints[0].Terms, termsOf([]string{"2"})...)

	for name, c := range map[string]struct {
		problem exactlp.Problem
		want    string
	}{
		"empty":                         {exactlp.Problem{}, "0"},
		"only a constant":               {exactlp.Problem{Maximise: true, Constant: exactly("2/3")}, "2/3"},
		"no constraints":                {minimise("1 -1"), "unbounded"},
		"no variables":                  {minimise("", ">= 1"), "infeasible"},
		"crossed bounds":                {crossed, "infeasible"},
		"repeated terms":                {repeated, "-2"},
		"infeasible with a ray":         {minimise("-1 -1", "1 -1 = 1", "1 -1 = 2"), "infeasible"},
		"Beale's cycle":                 {minimise("-3/4 150 -1/50 6", "1/4 -60 -1/25 9 <= 0", "1/2 -90 -1/50 3 <= 0", "0 0 1 0 <= 1"), "-1/20"},
		"Kuhn's cycle":                  {minimise("-2 -3 1 12", "-2 -9 1 9 <= 0", "1/3 1 -1/3 -2 <= 0", "2 3 -1 -12 <= 2"), "-2"},
		"infeasible by 1e-40":           {minimise("0 0", "1 1 <= 1", "1 1 >= "+justOverOne), "infeasible"},
		"unbounded by 1e-40":            {minimise("1 -"+justOverOne, "1 -1 >= 0"), "unbounded"},
		"bounded by 1e-40":              {minimise("-1 0", "1 -1 <= 1", "-1 "+justOverOne+" <= 0"), "-1" + strings.Repeat("0", 39) + "1"},
		"singular in floats":            {minimise("0 1", "1 1 = 2", "1 "+justOverOne+" = 2."+strings.Repeat("0", 39)+"1"), "1"},
		"beyond float64":                {minimise("-1e400 0", "1e-400 1 <= 1e400"), "-" + tenTo(1200)},
		"the prime divides determinant": {minimise("-1", prime+" <= 1"), "-1/" + prime},
	} {
		t.Run(name, func(t *testing.T) { expectOutcome(t, c.problem, c.want) })
	}
}

// randomProgram has every kind of bound, and small numbers so that ties are
// common. disturb may change each number.
func randomProgram(random *rand.Rand, size int, disturb func(*big.Rat) *big.Rat) exactlp.Problem {
	number := func() *big.Rat { return big.NewRat(random.Int64N(7)-3, 1+random.Int64N(2)) }
	around := func(x *big.Rat) exactlp.Bounds {
		if random.IntN(4*size) == 0 {
			x = number()
		}
		lower := new(big.Rat).Sub(x, big.NewRat(random.Int64N(2), 1))
		upper := new(big.Rat).Add(x, big.NewRat(random.Int64N(2), 1))
		lower, upper = disturb(lower), disturb(upper)
		return []exactlp.Bounds{{}, {Lower: lower}, {Upper: upper}, {Lower: lower, Upper: upper}, exactlp.EqualTo(x)}[random.IntN(5)]
	}
	p := exactlp.Problem{Maximise: random.IntN(2) == 0, Constant: number()}
	point := rational.Zeros(1 + random.IntN(size))
	for j := range point {
		point[j] = number()
		p.Variables = append(p.Variables, exactlp.Variable{Cost: disturb(number()), Bounds: around(point[j])})
	}
	row := rational.Zeros(len(point))
	for range random.IntN(size + size/2) {
		if random.IntN(6) > 0 { // otherwise repeat the last row
			row = rational.Zeros(len(point))
			for range 4 {
				row[random.IntN(len(row))] = number()
			}
		}
		terms := exactlp.Terms(row)
		for k := range terms {
			terms[k].Coefficient = disturb(terms[k].Coefficient)
		}
		p.Constraints = append(p.Constraints, exactlp.Constraint{Terms: terms, Bounds: around(row.Dot(point))})
	}
	return p
}

func TestSolveProvesRandomPrograms(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 5))
	sometimes := func(change func(z, x, y *big.Rat) *big.Rat, by ...string) func(*big.Rat) *big.Rat {
		return func(x *big.Rat) *big.Rat {
			if len(by) == 0 || random.IntN(8) > 0 {
				return x
			}
			return change(new(big.Rat), x, exactly(by[random.IntN(len(by))]))
		}
	}
	for _, family := range []struct {
		name        string
		count, size int
		disturb     func(*big.Rat) *big.Rat
	}{
		{"small", 600, 6, sometimes(nil)},
		{"larger", 40, 40, sometimes(nil)},
		{"nearly tied", 300, 7, sometimes((*big.Rat).Add, "1e-40", "-1e-40", "1e-12")},
		{"wildly scaled", 150, 6, sometimes((*big.Rat).Mul, "1e400", "1e-400", "1e19")},
	} {
		t.Run(family.name, func(t *testing.T) {
			outcomes := map[exactlp.Status]int{}
			for range family.count {
				outcomes[proved(t, randomProgram(random, family.size, family.disturb)).Status]++
			}
			if len(outcomes) != 3 {
				t.Errorf("the programs reach only the outcomes %v", outcomes)
			}
		})
	}
}

// A witness for one program is offered for a slightly different one.
func TestAcceptedWitnessesAreTrue(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(1000) {
		solve := func(changed int) *verify.LPResult {
			count := 0
			result, err := verify.LP(t.Context(), randomProgram(rand.New(rand.NewPCG(seed, 1)), 4, func(x *big.Rat) *big.Rat {
				if count++; count == changed {
					return new(big.Rat).Sub(big.NewRat(1, 1), x)
				}
				return x
			}))
			if err != nil {
				t.Fatal(err)
			}
			return result
		}
		forged := solve(1 + int(seed%12))
		truth := forged.Certificate()
		forged.Solution = solve(0).Solution
		forgery := forged.Certificate()
		_, err := cert.Check(t.Context(), forgery, cert.Options{})
		if verdicts[err == nil]++; err == nil && (forgery.Status != truth.Status || forgery.Optimum != truth.Optimum) {
			t.Errorf("seed %d: accepted %s %s, but the truth is %s %s", seed, forgery.Status, forgery.Optimum, truth.Status, truth.Optimum)
		}
	}
	if verdicts[true] < 100 || verdicts[false] < 100 {
		t.Errorf("too few witnesses were accepted or rejected: %v", verdicts)
	}
}

func TestSolveRefusesMalformedPrograms(t *testing.T) {
	for want, term := range map[string]exactlp.Term{
		"uses variable 1,":  {Variable: 1, Coefficient: new(big.Rat)},
		"uses variable -1,": {Variable: -1, Coefficient: new(big.Rat)},
		"nil coefficient":   {},
	} {
		p := minimise("1", "1 <= 1")
		p.Constraints[0].Terms[0] = term
		if _, err := exactlp.Solve(t.Context(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

func TestSolveStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := exactlp.Solve(ctx, minimise("-1", "1 <= 1")); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v, want the context's", err)
	}
}

func ExampleSolve() {
	// Maximise 3x + 2y subject to 2x + y ≤ 4 and x + 3y ≤ 5, with x and y nonnegative.
	nonnegative := exactlp.AtLeast(new(big.Rat))
	solution, err := exactlp.Solve(context.Background(), exactlp.Problem{
		Maximise: true,
		Variables: []exactlp.Variable{
			{Cost: big.NewRat(3, 1), Bounds: nonnegative},
			{Cost: big.NewRat(2, 1), Bounds: nonnegative},
		},
		Constraints: []exactlp.Constraint{
			{Terms: exactlp.Terms(rational.Ints(2, 1)), Bounds: exactlp.AtMost(big.NewRat(4, 1))},
			{Terms: exactlp.Terms(rational.Ints(1, 3)), Bounds: exactlp.AtMost(big.NewRat(5, 1))},
		},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(solution.Status, solution.Objective, "at", solution.Primal, "with prices", solution.Dual)
	// Output: optimal 33/5 at (7/5, 6/5) with prices (7/5, 1/5)
}

func ExampleSolve_infeasible() {
	// Two free variables cannot have x + y ≥ 3 and 2x + 2y ≤ 5.
	solution, err := exactlp.Solve(context.Background(), exactlp.Problem{
		Variables: make([]exactlp.Variable, 2),
		Constraints: []exactlp.Constraint{
			{Terms: exactlp.Terms(rational.Ints(1, 1)), Bounds: exactlp.AtLeast(big.NewRat(3, 1))},
			{Terms: exactlp.Terms(rational.Ints(2, 2)), Bounds: exactlp.AtMost(big.NewRat(5, 1))},
		},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(solution.Status, solution.Farkas)
	// Output: infeasible (2, -1)
}
