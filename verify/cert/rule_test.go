package cert_test

import (
	"bytes"
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// ruleSample reads a small certificate of bounds or of Φ by rule. The files are never
// regenerated, so they also show that version 2 keeps opening.
func ruleSample(name string) *cert.Certificate {
	return must(cert.Read(bytes.NewReader(ruleSampleText(name))))
}

func ruleSampleText(name string) []byte {
	return must(os.ReadFile(filepath.Join("testdata", "v2", "rule-"+name+".json")))
}

var ruleSampleNames = []string{
	"box", "ball", "corner", "permutations", "signed", "birkhoff", "paths", "product", "recognised", "simplex", "metric", "regular",
}

func TestEachRuleConditionHasAForgery(t *testing.T) {
	type C = *cert.Certificate
	raise := func(text *string) {
		x := must(rational.Parse(*text))
		*text = x.Add(x, must(rational.Parse("1e-40"))).RatString()
	}
	for _, c := range []struct {
		condition, name, sample string
		forge                   func(C)
	}{
		{"G1", "a rule in version 1", "box", func(c C) { c.Version = 1 }},
		{"G1", "atoms beside the shape", "box", func(c C) { c.Atoms = [][]string{{"1"}} }},
		{"G1", "a walk that nothing reads", "box", func(c C) { c.Proof = new(cert.DistanceProof) }},
		{"Shape1", "an unknown type", "box", func(c C) { c.Shape = &cert.Shape{Type: "torus"} }},
		{"Shape1", "a scale that nothing reads", "box", func(c C) { c.Shape.Scale = "2" }},
		{"Rule1", "no rule", "box", func(c C) { c.Rule = nil }},
		{"Rule1", "another shape's rule", "ball", func(c C) { c.Rule.Name = "box" }},
		{"Rule1", "a metric that nothing reads", "box", func(c C) { c.Metric = rational.Identity(3).Strings() }},
		{"Rule1", "a factor passed off as one atom", "product", func(c C) { c.Rule.Parts[0] = cert.RuleProof{Name: "point"} }},
		{"Rule2", "too high", "permutations", func(c C) { raise(&c.PhiSquared) }},
		{"Rule2", "too low", "birkhoff", func(c C) { c.PhiSquared = "1/5" }},
		{"Rule2", "a single atom", "box", func(c C) { c.Shape.Upper = c.Shape.Lower }},
		{"Rule2", "a forgotten repeat", "product", func(c C) { c.Shape.Repeat = 2; c.Shape.Axes = nil }},
		{"Box1", "an empty box", "box", func(c C) { c.Shape.Lower, c.Shape.Upper = c.Shape.Upper, c.Shape.Lower }},
		{"Ball1", "a radius of 0", "ball", func(c C) { c.Shape.Radii = append(c.Shape.Radii, "0") }},
		{"Corner1", "a leg of 0", "corner", func(c C) { c.Shape.Legs = append(c.Shape.Legs, "0") }},
		{"Permutations1", "out of order", "permutations", func(c C) { slices.Reverse(c.Shape.Of) }},
		{"Permutations1", "a negative entry", "signed", func(c C) { c.Shape.Of = append(c.Shape.Of, "-1") }},
		{"Birkhoff1", "order 1", "birkhoff", func(c C) { c.Shape.Order = 1 }},
		{"Moved1", "a scale of 0", "product", func(c C) { c.Shape.Factors[1].Scale = "0" }},
		{"Product1", "an axis used twice", "product", func(c C) { c.Shape.Axes[0] = c.Shape.Axes[1] }},
		{"Product2", "a factor left out", "product", func(c C) { c.Rule.Parts = c.Rule.Parts[:1] }},
		{"D5", "a factor's walk that claims too little", "product", func(c C) { c.Rule.Parts[0].UpperSquared = "1/1000" }},
		{"Same1", "an atom left out", "recognised", func(c C) { c.Atoms = c.Atoms[1:] }},
		{"Same1", "an atom in place of another", "recognised", func(c C) { c.Atoms[0] = c.Atoms[1] }},
		{"Same1", "no list", "box", func(c C) { c.Rule = &cert.RuleProof{Name: "same", Shape: c.Shape} }},
		{"Same2", "an atom moved", "recognised", func(c C) { raise(&c.Atoms[0][0]) }},
		{"Regular1", "one edge longer", "regular", func(c C) { raise(&c.Atoms[2][0]) }},
		{"Simplex1", "too many atoms", "simplex", func(c C) { c.Atoms = append(c.Atoms, []string{"1", "1", "1", "1"}) }},
		{"Simplex1", "an indefinite metric", "metric", func(c C) { c.Metric[0][0] = "-1" }},
		{"Simplex2", "dependent atoms", "simplex", func(c C) {
			for _, atom := range c.Atoms {
				atom[3] = "0"
			}
		}},
		{"Simplex3", "no witness", "simplex", func(c C) { c.Rule.Simplex.Witness = []string{"0", "0", "0", "0"} }},
		{"Simplex4", "the worst face left out", "simplex", func(c C) { c.Rule.Simplex.Exceptions = nil }},
		{"Simplex4", "a claim above the worst face", "simplex", func(c C) { raise(&c.Rule.LowerSquared) }},
		{"Simplex4", "an exception that is no normal", "simplex", func(c C) { c.Rule.Simplex.Exceptions[0][0] += "1" }},
		{"Signs1", "a sign left out", "simplex", func(c C) { c.Rule.Simplex.Signs.Order[0] = c.Rule.Simplex.Signs.Order[1] }},
		{"Signs1", "a negative unit", "simplex", func(c C) { c.Rule.Simplex.Signs.Unit = "-1" }},
		{"Signs1", "a row that overflows", "simplex", func(c C) { c.Rule.Simplex.Signs.Factor[1] = []int64{1 << 62, 1 << 62} }},
		{"Signs2", "a sum that overflows", "simplex", func(c C) {
			c.Rule.Simplex.Signs.Unit = "1/1000000000000000000000000000000"
			c.Rule.LowerSquared = "1000000"
			c.Rule.Simplex.Exceptions = nil
		}},
		{"Paths1", "a cycle", "paths", func(c C) { slices.Reverse(c.Shape.Edges[2]) }},
		{"Paths1", "no path", "paths", func(c C) { c.Shape.Sink++ }},
		{"Paths2", "both points in the face", "paths", func(c C) { c.Rule.Paths.Beyond = c.Rule.Paths.Inside }},
		{"Paths2", "a path cut short", "paths", func(c C) { c.Rule.Paths.Inside[0].Edges = c.Rule.Paths.Inside[0].Edges[1:] }},
		{"Paths2", "a negative weight", "paths", func(c C) { c.Rule.Paths.Inside[0].Weight = -1 }},
		{"Paths3", "a deciding edge left out", "paths", func(c C) { c.Rule.Paths.Potentials = c.Rule.Paths.Potentials[1:] }},
	} {
		forged := ruleSample(c.sample)
		if failed := failedCondition(t, forged); failed != "" {
			t.Fatalf("the sample %s fails %s", c.sample, failed)
		}
		c.forge(forged)
		if failed := failedCondition(t, forged); failed != c.condition {
			t.Errorf("%s: fails %q, want %s", c.name, failed, c.condition)
		}
	}
}

func TestShapesPastALimitAreRefused(t *testing.T) {
	segment := cert.Shape{Type: "l1_ball", Radii: []string{"1"}}
	thousand := cert.Shape{Type: "product", Factors: []cert.Shape{segment}, Repeat: 1000}
	for _, s := range []cert.Shape{
		{Type: "birkhoff", Order: 1 << 30},
		{Type: "product", Factors: []cert.Shape{segment}, Repeat: 1 << 30},
		{Type: "product", Factors: []cert.Shape{thousand}, Repeat: 1000},
		{Type: "moved", Original: &thousand, Scale: "1" + strings.Repeat("0", 70_000)},
		{Type: "permutations", Of: slices.Repeat([]string{"1"}, 10_001)},
	} {
		c := ruleSample("box")
		c.Shape = &s
		if _, err := cert.Check(t.Context(), c, cert.Options{}); !errors.Is(err, cert.ErrTooLarge) {
			t.Errorf("a %s gives %v", s.Type, err)
		}
	}
}

// checkAgainstWalk reports whether the text is accepted as a certificate by rule. It then
// demands that the walk bears the claim out, if the atoms are few.
func checkAgainstWalk(t *testing.T, text []byte) (accepted bool) {
	t.Helper()
	c, err := cert.ReadUpTo(bytes.NewReader(text), 1<<16)
	if err != nil || c.Rule == nil || c.RateClaim != nil {
		return false
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	defer cancel()
	if _, err := cert.Check(ctx, c, cert.Options{Jobs: 1}); err != nil {
		return false
	}
	polytope, err := verify.CertifiedShape(c)
	if err != nil || polytope.Count().Cmp(big.NewInt(60)) > 0 || polytope.Coordinates() > 16 {
		return true // its numbers may be past the limits on input
	}
	options := verify.Options{Jobs: 1, Walk: true}
	if c.Metric != nil {
		options.Metric = must(rational.ParseMatrix(c.Metric))
	}
	truth := must(verify.Phi(t.Context(), must(shape.Atoms(polytope)), options)).Squared
	lower, _ := new(big.Rat).SetString(c.PhiSquared + c.LowerSquared)
	upper, _ := new(big.Rat).SetString(c.PhiSquared + c.UpperSquared)
	if lower.Cmp(truth) > 0 || upper.Cmp(truth) < 0 {
		t.Fatalf("Φ² is %v, but this was accepted: %s", truth, text)
	}
	return true
}

func TestWhateverARuleAcceptsIsTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	numbers := regexp.MustCompile(`-?\d{1,15}`)
	accepted := 0
	const mutations = 100
	for _, name := range ruleSampleNames {
		for range mutations {
			c := ruleSample(name)
			if c.Kind == cert.KindPhi { // room on one side, so that more mutants pass
				c.Kind = cert.KindBounds
				c.LowerSquared = []string{c.PhiSquared, "0"}[random.IntN(2)]
				c.UpperSquared = []string{c.PhiSquared, "1000"}[random.IntN(2)]
				c.PhiSquared = ""
			}
			var written bytes.Buffer
			if err := c.Write(&written); err != nil {
				t.Fatal(err)
			}
			text := written.Bytes()
			place := *pick(random, numbers.FindAllIndex(text, -1))
			changed := must(strconv.ParseInt(string(text[place[0]:place[1]]), 10, 64)) + random.Int64N(5) - 2
			if checkAgainstWalk(t, slices.Concat(text[:place[0]], strconv.AppendInt(nil, changed, 10), text[place[1]:])) {
				accepted++
			}
		}
	}
	if total := mutations * len(ruleSampleNames); accepted < total/10 || accepted > total*9/10 {
		t.Errorf("%d of %d accepted: the mutations do not probe both sides", accepted, total)
	}
}

func FuzzCheckRule(f *testing.F) {
	for _, name := range ruleSampleNames {
		f.Add(ruleSampleText(name))
	}
	f.Fuzz(func(t *testing.T, text []byte) { checkAgainstWalk(t, text) })
}
