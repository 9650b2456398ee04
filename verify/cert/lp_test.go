package cert

import (
	"bytes"
	"context"
	"errors"
	"os"
	"strings"
	"testing"
)

// storedLP reads one of the version 1 certificates, which must always open.
func storedLP(t *testing.T, status string) *Certificate {
	t.Helper()
	text, err := os.ReadFile("testdata/v1/lp-" + status + ".json")
	if err != nil {
		t.Fatal(err)
	}
	c, err := Read(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestStoredLPCertificates(t *testing.T) {
	for status, want := range map[string]string{
		"optimal": "has maximum 1270/13", "infeasible": "is infeasible", "unbounded": "is unbounded",
	} {
		claim, err := Check(t.Context(), storedLP(t, status), Options{})
		if err != nil || !strings.HasSuffix(claim.Statement, want) {
			t.Errorf("%s: the claim is %q and the error %v, want %q", status, claim.Statement, err, want)
		}
	}
}

func TestLPForgeries(t *testing.T) {
	for _, forgery := range []struct {
		condition, name, status string
		forge                   func(*LPClaim)
	}{
		{"L1", "unknown status", "optimal", func(c *LPClaim) { c.Status = "feasible" }},
		{"L1", "unknown sense", "optimal", func(c *LPClaim) { c.Program.Sense = "max" }},
		{"L1", "unchecked optimum", "infeasible", func(c *LPClaim) { c.Optimum = "0" }},
		{"L1", "unchecked point", "infeasible", func(c *LPClaim) { c.Primal = []string{"0", "0"} }},
		{"L1", "unchecked multipliers", "unbounded", func(c *LPClaim) { c.Dual = []string{"0"} }},
		{"L1", "unchecked ray", "optimal", func(c *LPClaim) { c.Ray = []string{"0", "0"} }},
		{"L2", "variable 0", "optimal", func(c *LPClaim) { c.Program.Constraints[0].Variables[0] = 0 }},
		{"L2", "variable past the end", "optimal", func(c *LPClaim) { c.Program.Constraints[0].Variables[1] = 3 }},
		{"L2", "repeated variable", "optimal", func(c *LPClaim) { c.Program.Constraints[0].Variables[1] = 1 }},
		{"G2", "short dual", "optimal", func(c *LPClaim) { c.Dual = c.Dual[:1] }},
		{"G2", "no optimum", "optimal", func(c *LPClaim) { c.Optimum = "" }},
		{"G2", "missing coefficient", "optimal", func(c *LPClaim) { c.Program.Constraints[0].Coefficients = []string{"1"} }},
		{"G2", "decimal bound", "optimal", func(c *LPClaim) { c.Program.Variables[0].Upper = "15.0" }},
		{"L3", "point past a variable's bound", "optimal", func(c *LPClaim) { c.Program.Variables[0].Upper = "10" }},
		{"L3", "point of equal value past a constraint", "optimal", func(c *LPClaim) { c.Primal = []string{"0", "635/52"} }},
		{"L3", "ray of an infeasible program", "unbounded", func(c *LPClaim) { c.Primal = []string{"0", "0"} }},
		{"L4", "value not attained", "optimal", func(c *LPClaim) { c.Primal = []string{"0", "0"} }},
		{"L5", "feasible but not optimal", "optimal", func(c *LPClaim) { c.Primal, c.Optimum = []string{"0", "0"}, "0" }},
		{"L5", "infinite bound", "optimal", func(c *LPClaim) { c.Dual = []string{"0", "0"} }},
		{"L5", "maximum passed off as minimum", "optimal", func(c *LPClaim) { c.Program.Sense = "minimise" }},
		{"L6", "zero multipliers", "infeasible", func(c *LPClaim) { c.Dual = []string{"0", "0"} }},
		{"L6", "just feasible", "infeasible", func(c *LPClaim) { c.Program.Constraints[1].Upper = "6" }},
		{"L6", "an infinite bound is used", "infeasible", func(c *LPClaim) { c.Program.Constraints[1].Upper = "" }},
		{"L6", "a fixed variable is not empty", "infeasible", func(c *LPClaim) {
			c.Program.Variables[0].Upper, c.Dual = "0", []string{"0", "0"}
		}},
		{"L7", "ray meets a variable's bound", "unbounded", func(c *LPClaim) { c.Program.Variables[1].Upper = "1000" }},
		{"L7", "ray leaves an equation", "unbounded", func(c *LPClaim) { c.Ray = []string{"1", "1"} }},
		{"L8", "zero ray", "unbounded", func(c *LPClaim) { c.Ray = []string{"0", "0"} }},
		{"L8", "ray worsens", "unbounded", func(c *LPClaim) { c.Program.Sense = "maximise" }},
	} {
		t.Run(forgery.condition+" "+forgery.name, func(t *testing.T) {
			c := storedLP(t, forgery.status)
			forgery.forge(c.LPClaim)
			_, err := Check(t.Context(), c, Options{})
			if rejection, ok := errors.AsType[*Rejection](err); !ok || rejection.Condition != forgery.condition {
				t.Errorf("the check gives %v, want condition %s to fail", err, forgery.condition)
			}
		})
	}
}

func TestLPCertificateWithoutAProgram(t *testing.T) {
	_, err := Check(t.Context(), &Certificate{Format: Format, Version: Version, Kind: KindLP}, Options{})
	if rejection, ok := errors.AsType[*Rejection](err); !ok || rejection.Condition != "L1" {
		t.Errorf("the check gives %v, want condition L1 to fail", err)
	}
}

func TestStoppedLPCheckProvesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Check(ctx, storedLP(t, "optimal"), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("the check gives %v, want the context's error", err)
	}
}
