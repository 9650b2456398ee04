//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// runInAnotherModule saves a page's first Go program beside a copy of examples/, runs
// the page's commands for making a module of it, and returns what it prints.
func runInAnotherModule(t *testing.T, page string) string {
	root, err := filepath.Abs(repository)
	if err != nil {
		t.Fatal(err)
	}
	folder := folderWithExamples(t)
	if err := os.WriteFile(filepath.Join(folder, "main.go"), []byte(codeBlocks(page, "go")[0]), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, script := range codeBlocks(page, "sh") {
		if strings.Contains(script, "go mod init") {
			cmd := exec.Command("sh", "-ec", strings.ReplaceAll(script, "../polycond", `"$CLONE"`))
			cmd.Dir = folder
			cmd.Env = append(os.Environ(), "CLONE="+root, "GOWORK=off", "GOSUMDB=off", "GOPROXY="+cacheFirst(t))
			return outputOf(t, cmd)
		}
	}
	t.Fatal("the page does not say how to make a module")
	return ""
}

// cacheFirst returns a GOPROXY that needs no network once this module has been built.
func cacheFirst(t *testing.T) string {
	settings := outputOf(t, exec.Command("go", "env", "GOMODCACHE", "GOPROXY"))
	cache, proxies, _ := strings.Cut(strings.TrimSpace(settings), "\n") // one to a line
	return "file://" + cache + "/cache/download," + proxies
}

func outputOf(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	var complaints strings.Builder
	cmd.Stderr = &complaints
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s%s", err, output, &complaints)
	}
	return string(output)
}

// expectShown compares a program's output with a page's text blocks.
func expectShown(t *testing.T, page, output string) {
	t.Helper()
	shown := strings.Join(codeBlocks(page, "text"), "")
	if !elided(shown).MatchString(output) {
		t.Errorf("the program prints\n%s\nbut the page shows\n%s", output, shown)
	}
}

func TestGoPageRunsInAnotherModule(t *testing.T) {
	t.Parallel()
	page := manualPages(t)[filepath.Join(repository, "docs/go.md")]
	expectShown(t, page, runInAnotherModule(t, page))
}

func TestReadmeProgramRunsInAnotherModule(t *testing.T) {
	t.Parallel()
	readme := manualPages(t)[filepath.Join(repository, "README.md")]
	if len(codeBlocks(readme, "go")) == 0 {
		t.Skip("the README leaves Go to its own page")
	}
	if output := runInAnotherModule(t, readme); !strings.Contains(output, "Φ² = ") {
		t.Errorf("the program prints no claim: %s", output)
	}
}

func TestPythonPageRuns(t *testing.T) {
	t.Parallel()
	page := manualPages(t)[filepath.Join(repository, "docs/python.md")]
	cmd := exec.Command(pythonWithNumPy(t), "-c", strings.Join(codeBlocks(page, "python"), "\n"))
	cmd.Dir = t.TempDir()
	cmd.Env = append(os.Environ(), "PYTHONUTF8=1")
	expectShown(t, page, outputOf(t, cmd))
}

// pythonWithNumPy skips the test if it finds none, unless POLYCOND_PYTHON names one.
func pythonWithNumPy(t *testing.T) string {
	if named := os.Getenv("POLYCOND_PYTHON"); named != "" {
		return named
	}
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", "import numpy").Run() == nil {
			return python
		}
	}
	t.Skip("there is no Python with NumPy; POLYCOND_PYTHON can name one")
	return ""
}
