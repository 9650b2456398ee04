package verify_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// The paper's Example 4, f(u) = u₁²/2 + u₂ on a triangle.
func ExampleRate() {
	ctx, epsilon := context.Background(), big.NewRat(1, 1000)
	problem := verify.Problem{
		Atoms:     rational.FromInts([][]int64{{1, 1}, {1, 0}, {-1, 0}}),
		Objective: verify.Quadratic{Q: rational.FromInts([][]int64{{1, 0}, {0, 0}}), B: rational.Ints(0, 1)},
	}
	g, err := verify.Rate(ctx, problem, verify.RateOptions{})
	if err != nil {
		log.Fatal(err)
	}
	certificate, err := g.Certificate(epsilon)
	if err != nil {
		log.Fatal(err)
	}
	_, err = cert.Check(ctx, certificate, cert.Options{})
	fmt.Println(g.Step.Theorem(), g.Rate, certificate.Iterations, err)
	// Output: 5 15/512 465 <nil>
}

// The nearest doubly stochastic matrix to 0. Its polytope has 10! atoms, and is only described.
func ExampleRate_described() {
	birkhoff, err := shape.NewBirkhoff(10)
	if err != nil {
		log.Fatal(err)
	}
	problem := verify.Problem{Shape: birkhoff, Objective: verify.Quadratic{Q: rational.Identity(100)}}
	g, err := verify.Rate(context.Background(), problem, verify.RateOptions{Method: verify.Blended})
	if err != nil {
		log.Fatal(err)
	}
	iterations, err := g.Iterations(big.NewRat(1, 1000))
	fmt.Println(g.Basis, g.Rate, g.Optimum.Value, iterations, err)
	// Output: comparison 1/4000 1/2 55256 <nil>
}

// The matrix of (u₁ + u₂/3)² is singular, and its rounding is indefinite.
func ExampleProblem_Prepare() {
	q, err := rational.ParseMatrix([][]string{{"1", "0.3333333333333334"}, {"0.3333333333333334", "0.1111111111111111"}})
	if err != nil {
		log.Fatal(err)
	}
	problem := verify.Problem{Atoms: rational.Identity(2), Objective: verify.Quadratic{Q: q, Repair: true}}
	_, notes, err := problem.Prepare(context.Background())
	fmt.Println(notes, err)
	// Output: [Q is repaired by adding 1e-16·I, and all that follows is about that matrix] <nil>
}

// A log of f(u) = u²/2 on [−1, 1] that claims to have gone below 0.
func ExampleAudit() {
	problem := verify.Problem{
		Atoms:     rational.FromInts([][]int64{{1}, {-1}}),
		Objective: verify.Quadratic{Q: rational.Identity(1)},
	}
	trace := []verify.TraceRow{
		{Iteration: 0, Objective: verify.Reading{Value: big.NewRat(1, 2)}},
		{Iteration: 1, Objective: verify.Reading{Value: big.NewRat(-1, 100), Allowance: big.NewRat(1, 200)}},
	}
	verdict, err := verify.Audit(context.Background(), problem, trace, verify.AuditOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Violation.Row, verdict.Violation.Reason)
	// Output: 1 the objective -0.01 is below the optimal value by 0.01
}
