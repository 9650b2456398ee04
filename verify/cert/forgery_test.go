package cert_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"example.com/polycond/exactlp"
	"example.com/polycond/faces"
	"example.com/polycond/faces/family"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func certify(atoms rational.Matrix, options verify.Options) *cert.Certificate {
	return must(verify.Phi(context.Background(), atoms, options)).Certificate()
}

func fivePoints() rational.Matrix {
	return rational.FromInts([][]int64{{-1, -3, -1}, {3, 2, -2}, {0, 2, 1}, {-1, -3, 3}, {-2, 0, 1}})
}

// failedCondition returns the condition that c fails, or "" if it is accepted.
func failedCondition(t testing.TB, c *cert.Certificate) string {
	t.Helper()
	_, err := cert.Check(t.Context(), c, cert.Options{})
	if rejection, ok := errors.AsType[*cert.Rejection](err); ok {
		return rejection.Condition
	} else if err != nil {
		t.Fatal(err)
	}
	return ""
}

// dropFacets removes the facets for which drop is true of the atoms on them.
func dropFacets(c *cert.Certificate, drop func(on []int) bool) {
	atoms := must(rational.ParseMatrix(c.Atoms))
	c.Proof.Multipliers = nil
	c.Proof.Facets = slices.DeleteFunc(c.Proof.Facets, func(normal []string) bool {
		heights := atoms.MulVec(must(rational.ParseVector(normal...)))
		least := slices.MinFunc(heights, (*big.Rat).Cmp)
		var on []int
		for i, height := range heights {
			if height.Cmp(least) == 0 {
				on = append(on, i+1)
			}
		}
		return drop(on)
	})
}

// weaken turns c into a claim of bounds with a lower bound that is easy to meet.
func weaken(c *cert.Certificate) {
	c.Kind, c.LowerSquared, c.UpperSquared, c.PhiSquared = cert.KindBounds, "1/1000000", c.PhiSquared, ""
}

func TestEachConditionHasAForgery(t *testing.T) {
	of := func(spec string, options verify.Options) func() *cert.Certificate {
		return func() *cert.Certificate { return certify(must(family.Parse(spec)), options) }
	}
	plain := verify.Options{NoSymmetry: true}
	square, cube, octahedron := of("cube:2", plain), of("cube:3", verify.Options{}), of("cross:3", plain)
	onEdge := of("cube:2", verify.Options{Point: must(rational.ParseVector("0", "1/2"))})
	atCorner := of("cube:2", verify.Options{Point: rational.Ints(0, 0)})
	type forgery = func(*cert.Certificate)
	for _, c := range []struct {
		condition, name string
		honest          func() *cert.Certificate
		forge           forgery
	}{
		{"G1", "another version", square, func(c *cert.Certificate) { c.Version = 3 }},
		{"G1", "a part", square, func(c *cert.Certificate) { c.Kind = cert.KindPart }},
		{"G1", "a local value passed off as global", onEdge, func(c *cert.Certificate) { c.PhiSquared, c.LocalPhiSquared = c.LocalPhiSquared, "" }},
		{"G1", "an unchecked second claim", square, func(c *cert.Certificate) { c.LowerSquared = "5" }},
		{"D2", "weights that nothing reads", square, func(c *cert.Certificate) { c.Proof.Root = &cert.Root{Weights: []cert.Weight{{Atom: -7}}} }},
		{"G2", "not in lowest terms", square, func(c *cert.Certificate) { c.PhiSquared = "2/4" }},
		{"G2", "octal", square, func(c *cert.Certificate) { c.Atoms[3][0] = "01" }},
		{"G2", "no such atom", square, func(c *cert.Certificate) { c.Proof.Witness.Face[0] = 5 }},
		{"G2", "a multiplier of 0", square, func(c *cert.Certificate) { c.Proof.Multipliers[0] = 0 }},
		{"G2", "no proof", square, func(c *cert.Certificate) { c.Proof = nil }},
		{"D1", "an indefinite metric", square, func(c *cert.Certificate) { c.Metric = [][]string{{"1", "2"}, {"2", "1"}} }},
		{"D1", "one point", square, func(c *cert.Certificate) { c.Metric = [][]string{{"0", "0"}, {"0", "0"}} }},
		{"D2", "a global claim about one face", onEdge, func(c *cert.Certificate) {
			c.PhiSquared, c.LocalPhiSquared, c.Point, c.Proof.Root.Weights = c.LocalPhiSquared, "", nil, nil
		}},
		{"D2", "another point", onEdge, func(c *cert.Certificate) { c.Point[0] = "1/2" }},
		{"D2", "a root that is not the smallest", atCorner, func(c *cert.Certificate) { c.Proof.Root.Normal = []string{"1", "0"} }},
		{"D3", "a diagonal as the face", square, func(c *cert.Certificate) { c.Proof.Witness.Face = []int{1, 4} }},
		{"D3", "a face outside the root", atCorner, func(c *cert.Certificate) {
			c.Proof.Witness.Face, c.Proof.Witness.Normal = []int{4}, []string{"-1", "-1"}
			c.Proof.Witness.Inside[0].Atom = 4
		}},
		{"D4", "weights that sum to less than 1", square, func(c *cert.Certificate) { c.Proof.Witness.Beyond[0].Weight = "1/4" }},
		{"D4", "weight on the wrong side", square, func(c *cert.Certificate) { c.Proof.Witness.Beyond[0].Atom = 1 }},
		{"D4", "a negative weight", square, func(c *cert.Certificate) {
			c.Proof.Witness.Beyond = []cert.Weight{{Atom: 2, Weight: "1"}, {Atom: 3, Weight: "1"}, {Atom: 4, Weight: "-1"}}
		}},
		{"D5", "too low a value", square, func(c *cert.Certificate) { c.PhiSquared = "1/3" }},
		{"D6", "a zero normal", square, func(c *cert.Certificate) { c.Proof.Facets[0] = []string{"0", "0"} }},
		{"D6", "a facet twice", square, func(c *cert.Certificate) { c.Proof.Facets[0] = c.Proof.Facets[1] }},
		{"D7", "a false generator", cube, func(c *cert.Certificate) { c.Proof.Generators[0] = []int{2, 1, 3, 4, 5, 6, 7, 8} }},
		{"D7", "a generator that is not one-to-one", cube, func(c *cert.Certificate) { c.Proof.Generators[0] = []int{1, 1, 3, 3, 5, 5, 7, 7} }},
		{"D7", "an affine map that is no isometry", func() *cert.Certificate {
			return certify(rational.FromInts([][]int64{{0, 0}, {0, 1}, {2, 0}, {2, 1}}), plain)
		}, func(c *cert.Certificate) { c.Proof.Generators = [][]int{{1, 3, 2, 4}} }},
		{"D7", "a generator that moves the root", onEdge, func(c *cert.Certificate) { c.Proof.Generators[0] = []int{1, 3, 2, 4} }},
		{"D8", "part of an orbit missing", cube, func(c *cert.Certificate) { c.Proof.Facets, c.Proof.Multipliers = c.Proof.Facets[1:], nil }},
		{"D9", "one facet missing, going down", octahedron, func(c *cert.Certificate) {
			weaken(c)
			c.Proof.Walk, c.Proof.Facets, c.Proof.Multipliers = cert.Down, c.Proof.Facets[1:], nil
		}},
		{"D9", "one facet missing, going up", octahedron, func(c *cert.Certificate) {
			weaken(c)
			c.Proof.Walk, c.Proof.Facets, c.Proof.Multipliers = cert.Up, c.Proof.Facets[1:], nil
		}},
		{"D9", "a whole orbit missing", of("permutahedron:4", verify.Options{}), func(c *cert.Certificate) {
			weaken(c)
			dropFacets(c, func(on []int) bool { return len(on) == 4 })
		}},
		{"D9", "no facets", square, func(c *cert.Certificate) { c.Proof.Facets, c.Proof.Multipliers = nil, nil }},
		{"D10", "too high a value", square, func(c *cert.Certificate) { c.PhiSquared = "500000000000000000001/1000000000000000000000" }},
		{"D10", "an orbit's exception missing", of("matching:6", verify.Options{}), func(c *cert.Certificate) {
			c.Proof.Exceptions = c.Proof.Exceptions[1:]
		}},
		{"D10", "another face's exception", of("matching:6", verify.Options{}), func(c *cert.Certificate) {
			c.Proof.Exceptions[0].Vector = c.Proof.Exceptions[2].Vector
		}},
		{"D10", "too high a value for the root itself", atCorner, func(c *cert.Certificate) { c.LocalPhiSquared = "1" }},
	} {
		certificate := c.honest()
		if failed := failedCondition(t, certificate); failed != "" {
			t.Fatalf("%s: the honest certificate fails %s", c.name, failed)
		}
		if c.forge(certificate); failedCondition(t, certificate) != c.condition {
			t.Errorf("%s: fails %q, want %s", c.name, failedCondition(t, certificate), c.condition)
		}
	}
}

// The forgery is right about every face that its facets show, and has an exception
// for each. Only the proof of completeness stands between it and a wrong "proved".
func TestHidingTheMinimisingFaceIsRejected(t *testing.T) {
	atoms := fivePoints()
	c := certify(atoms, verify.Options{})
	hidden := c.Proof.Witness.Face
	holdsHidden := func(on []int) bool {
		return !slices.ContainsFunc(hidden, func(atom int) bool { return !slices.Contains(on, atom) })
	}
	dropFacets(c, holdsHidden)
	var least *big.Rat
	polytope := must(faces.New(t.Context(), atoms))
	for face := range polytope.Faces() {
		var numbers, rest []int
		normal := rational.Zeros(3)
		for i := range atoms {
			if slices.Contains(face.Atoms, i) {
				numbers = append(numbers, i+1)
			} else {
				rest = append(rest, i)
			}
		}
		if holdsHidden(numbers) {
			continue
		}
		for _, facet := range polytope.Facets() {
			if !slices.ContainsFunc(face.Atoms, func(i int) bool { return !slices.Contains(facet.Atoms, i) }) {
				normal = normal.Add(facet.Normal)
			}
		}
		pair := must(exactlp.Nearest(t.Context(), exactlp.NearestProblem{From: atoms.Rows(face.Atoms), To: atoms.Rows(rest)}))
		c.Proof.Exceptions = append(c.Proof.Exceptions, cert.Exception{Face: numbers, Vector: pair.Difference.Strings()})
		if least == nil || pair.Value.Cmp(least) < 0 {
			least = pair.Value
			c.Proof.Witness = cert.Witness{
				Face: numbers, Normal: normal.Strings(),
				Inside: weightsOn(face.Atoms, pair.FromWeights), Beyond: weightsOn(rest, pair.ToWeights),
			}
		}
	}
	if least.Cmp(must(rational.Parse(c.PhiSquared))) <= 0 {
		t.Fatalf("the forged value %v is not too high", least)
	}
	c.PhiSquared = least.RatString()
	for _, c.Proof.Walk = range []cert.Direction{cert.Up, cert.Down} {
		if failed := failedCondition(t, c); failed != "D9" {
			t.Errorf("going %s it fails %q, want D9", c.Proof.Walk, failed)
		}
	}
}

func weightsOn(atoms []int, weights rational.Vector) (terms []cert.Weight) {
	for i, weight := range weights {
		if weight.Sign() > 0 {
			terms = append(terms, cert.Weight{Atom: atoms[i] + 1, Weight: weight.RatString()})
		}
	}
	return terms
}

func TestReadRefusesAmbiguousAndOversizedText(t *testing.T) {
	honest := string(must(json.Marshal(certify(fivePoints(), verify.Options{}))))
	for want, text := range map[string]string{
		"is repeated":      `{"phi_squared":"9",` + honest[1:],
		"PHI_SQUARED":      strings.Replace(honest, `"phi_squared"`, `"phi_squared":"9","PHI_SQUARED"`, 1),
		`u0070hi_squared`:  strings.Replace(honest, `"phi_squared"`, `"phi_squared":"9","\u0070hi_squared"`, 1),
		"unknown field":    `{"comment":"",` + honest[1:],
		"UTF-16":           "\xff\xfe{\x00}\x00",
		`"version" cannot`: strings.Replace(honest, `"version":1`, `"version":"1"`, 1),
		`"face" cannot`:    strings.Replace(honest, `"face":[`, `"face":["one",`, 1),
		"version 3":        `{"format":"` + cert.Format + `","version":3,"atoms":"elsewhere"}`,
		"text follows":     honest + honest,
		"cut short":        honest[:len(honest)/2],
		"line 2":           "\natoms",
		"nested":           strings.Repeat("[", 200),
		"bytes":            honest + strings.Repeat(" ", 1<<16),
		"values":           `{"atoms":[` + strings.Repeat("[],", 1<<13) + `[]]}`,
	} {
		if _, err := cert.ReadUpTo(bytes.NewBufferString(text), 1<<16); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// Over a common denominator, this small file's atom would fill gigabytes.
func TestManyDenominatorsArePastALimit(t *testing.T) {
	c := certify(fivePoints(), verify.Options{})
	c.Atoms = [][]string{make([]string, 100_000)}
	for i := range c.Atoms[0] {
		c.Atoms[0][i] = big.NewRat(1, int64(1<<40+i)).RatString()
	}
	if _, err := cert.Check(t.Context(), c, cert.Options{}); !errors.Is(err, cert.ErrTooLarge) {
		t.Errorf("got %v, want a size limit", err)
	}
}
