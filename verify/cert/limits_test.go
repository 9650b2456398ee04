package cert

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"
)

func TestGeneratorsTimesFacetsArePastALimit(t *testing.T) {
	err := checkProofSize(&DistanceProof{Facets: make([][]string, 1<<12), Generators: make([][]int, 1<<15)}, 2)
	if !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v, want a size limit", err)
	}
}

// Each of these facets takes a few bytes in a file, and far more once it is measured.
func TestMeasuredFacetsCountAgainstTheBudget(t *testing.T) {
	one := vector{big.NewRat(1, 1)}.scaled()
	long, _ := new(big.Rat).SetString(strings.Repeat("9", 10_000))
	short := inequality{normal: one, functional: one, level: one.dot(one), slack: one.dot(one), positions: []int32{0}}
	crowded, stretched := short, short
	crowded.positions, stretched.functional = make([]int32, 1000), vector{long}.scaled()
	for name, c := range map[string]struct {
		facet   inequality
		refused bool
	}{"short": {short, false}, "crowded": {crowded, true}, "stretched": {stretched, true}} {
		var b budget
		refused := slices.ContainsFunc(make([]struct{}, 1<<18), func(struct{}) bool { return errors.Is(b.spendOn(&c.facet), ErrTooLarge) })
		if refused != c.refused {
			t.Errorf("%s facets: refused is %t", name, refused)
		}
	}
}

// The metric's last entry is no number, so a parser that came first would reject it.
func TestHugeMetricIsRefusedBeforeItIsParsed(t *testing.T) {
	const order = 20_000
	row := make([]string, order)
	for j := range row {
		row[j] = big.NewRat(1, 1<<60+int64(j)).RatString()
	}
	row[order-1] = "?"
	c := &Certificate{Format: Format, Version: Version, Kind: KindPhi, PhiSquared: "1", Metric: [][]string{row}}
	if _, err := Check(t.Context(), c, Options{}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v, want a size limit", err)
	}
}
