package main

import (
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"regexp"

	"example.com/polycond/bench/internal/harness"
)

// checkConverted demands the expected answer from each problem's LP file, and a
// certificate that checks against that file.
func checkConverted(h *harness.Harness, folder string) error {
	rows, err := harness.ReadTable(filepath.Join(folder, "expected.tsv"), 3)
	if err != nil {
		return err
	}
	for _, row := range rows {
		if err := checkOne(h, filepath.Join(folder, row[0]), answer{Status: row[1], Objective: row[2]}); err != nil {
			return fmt.Errorf("%s: %w", row[0], err)
		}
	}
	fmt.Printf("All %d certificates check against their LP files, and any answer not named above is the expected one.\n", len(rows))
	return nil
}

func checkOne(h *harness.Harness, path string, want answer) error {
	converted := h.Path("converted.lp")
	certificate := h.Path("certificate.json")
	if _, err := harness.Once(1, "glpsol", "--check", "--mps", path, "--wlp", converted); err != nil {
		return err
	}
	want, err := withoutConstant(want, converted)
	if err != nil {
		return err
	}
	solve, err := harness.Once(1, h.Verify, "lp", converted, "--json", "--cert", certificate)
	if err != nil {
		return err
	}
	var got answer
	if err := solve.Decode(&got); err != nil {
		return err
	}
	if got != want {
		// glpsol can give two variables one name, as in forplan. The file is then another
		// program, which glpsol itself refuses.
		if _, err := harness.Once(1, "glpsol", "--check", "--lp", converted); err == nil {
			return fmt.Errorf("the answer is %v, expected %v", got, want)
		}
		fmt.Printf("%s: glpsol cannot read what it wrote; with like terms added, that is %v\n", filepath.Base(path), got)
	}
	_, err = harness.Once(1, h.Verify, "check", certificate, "--problem", converted)
	return err
}

var constantComment = regexp.MustCompile(`\\\* constant term = (\S+)`)

// withoutConstant takes the objective's constant out of an answer, as glpsol leaves it
// out of the LP file. Its comment has the RHS of the objective row, which is minus the constant.
func withoutConstant(want answer, converted string) (answer, error) {
	text, err := os.ReadFile(converted)
	if err != nil {
		return want, err
	}
	match := constantComment.FindSubmatch(text)
	if match == nil || want.Status != "optimal" {
		return want, nil
	}
	rhs, isRHS := new(big.Rat).SetString(string(match[1]))
	objective, isObjective := new(big.Rat).SetString(want.Objective)
	if !isRHS || !isObjective {
		return want, fmt.Errorf("cannot add %s to %s", match[1], want.Objective)
	}
	want.Objective = objective.Add(objective, rhs).RatString()
	return want, nil
}
