package paper

import (
	"slices"
	"testing"
)

func TestExactlyTheKnownErrorsDiffer(t *testing.T) {
	report, err := Recompute(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var differing []Finding
	for _, finding := range report.Findings {
		if !finding.Agrees {
			differing = append(differing, finding)
		}
	}
	want := []Finding{
		{"Before Theorem 1", "Φ², unit square", "≥ 1", "1/2", false},
		{"After Theorem 3", "Φ², M = 100, n = 5", "1/400", "2500/1000009", false},
		{"Example 3", "Φ², θ = π/10", "≈ 0.0954917", "≈ 0.345492", false},
		{"Example 3", "Φ², θ = π/100", "≈ 0.000986638", "≈ 0.00394266", false},
		{"Example 3", "Φ², θ = π/1000", "≈ 9.86955e-6", "≈ 0.0000394778", false},
		{"Premise 1", "greatest μ at ε = 1/1000", "≥ μ, for any ε", "1/1000001", false},
		{"Proposition 3(a)", "scaled Φ(Ā,x,z)²", "2", "3", false},
		{"Premise 2''", "decrease in one step", "≤ 1/4", "3/8", false},
	}
	if !slices.Equal(differing, want) {
		t.Errorf("the findings that differ are\n%v, want\n%v", differing, want)
	}

	if len(report.Figures) != 2 {
		t.Fatalf("%d figures", len(report.Figures))
	}
	for _, figure := range report.Figures {
		for pair := range slices.Chunk(figure.Chart.Curves, 2) {
			ratios, bound := pair[0].Points, pair[1].Points
			if last := ratios[len(ratios)-1]; last.K != bound[1].K {
				t.Errorf("%s, %s: the run stops at k = %v", figure.Name, pair[0].Label, last.K)
			}
			for _, ratio := range ratios {
				if below := bound[0].Log - ratio.Log; !(below > 0 && below < 2) {
					t.Fatalf("%s, %s: at k = %v the ratio is 10^%v below its bound", figure.Name, pair[0].Label, ratio.K, below)
				}
			}
		}
	}
}
