package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestLargeCasesHaveTheirValuesAndCertificates(t *testing.T) {
	t.Parallel()
	var cases []struct {
		Name       string
		Input      json.RawMessage
		PhiSquared string `json:"phi_squared"`
	}
	text, err := os.ReadFile("../../bench/large/cases.json")
	if err != nil || json.Unmarshal(text, &cases) != nil || len(cases) == 0 {
		t.Fatalf("cannot read the cases: %v", err)
	}
	certificate := filepath.Join(t.TempDir(), "phi.json")
	for _, c := range cases {
		input := "-" // a description, unless it is a family's name
		_ = json.Unmarshal(c.Input, &input)
		for _, args := range [][]string{{"phi", input, "--cert", certificate}, {"check", certificate, "--atoms", input}} {
			cmd := exec.Command("verify", append(args, "--json")...)
			cmd.Stdin = bytes.NewReader(c.Input)
			output, err := cmd.CombinedOutput()
			if err != nil || !bytes.Contains(output, []byte(c.PhiSquared)) {
				t.Errorf("%s, %s: %v: %.300s", c.Name, args[0], err, output)
			}
		}
	}
}
