package verify_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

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
