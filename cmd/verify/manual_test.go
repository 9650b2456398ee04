//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const repository = "../.."

func manualPages(t *testing.T) map[string]string {
	paths, err := filepath.Glob(filepath.Join(repository, "docs/*.md"))
	if err != nil {
		t.Fatal(err)
	}
	pages := make(map[string]string)
	for _, path := range append(paths, filepath.Join(repository, "README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = string(text)
	}
	return pages
}

// codeBlocks returns the contents of a page's fenced blocks in one language.
func codeBlocks(page, language string) []string {
	var blocks []string
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllStringSubmatch(page, -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

// folderWithExamples returns a new folder with a copy of examples/ in it.
func folderWithExamples(t *testing.T) string {
	folder := t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(filepath.Join(repository, "examples"))); err != nil {
		t.Fatal(err)
	}
	return folder
}

// Each "$ " line of a console block runs in a shell, in a folder with a copy of
// examples/, and must print the lines below it. Three dots stand for any text.
func TestManualShowsRealOutput(t *testing.T) {
	for path, page := range manualPages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			folder := folderWithExamples(t)
			for _, block := range codeBlocks(page, "console") {
				for _, step := range strings.Split("\n"+strings.TrimSuffix(block, "\n"), "\n$ ")[1:] {
					command, shown, _ := strings.Cut(step+"\n", "\n")
					cmd := exec.Command("sh", "-c", strings.Replace(command, "go run ./cmd/verify", "verify", 1))
					cmd.Dir = folder
					output, _ := cmd.CombinedOutput() // a page may show a failure
					if !elided(shown).Match(output) {
						t.Errorf("$ %s\nprints\n%s\nbut the page shows\n%s", command, output, shown)
					}
				}
			}
		})
	}
}

func elided(shown string) *regexp.Regexp {
	pattern := regexp.MustCompile(`(?m)^\\\.\\\.\\\.\n`).ReplaceAllLiteralString(regexp.QuoteMeta(shown), `(?s:.*)`)
	return regexp.MustCompile(`\A` + strings.ReplaceAll(pattern, `\.\.\.`, `.*`) + `\z`)
}

func TestManualLinksLeadSomewhere(t *testing.T) {
	for path, page := range manualPages(t) {
		for _, match := range regexp.MustCompile(`\]\(([\w./-]+)(#[\w-]+)?\)`).FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), match[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

func TestEveryCommandHasAnExampleAndEveryFlagIsInTheManual(t *testing.T) {
	var manual strings.Builder
	for _, page := range manualPages(t) {
		manual.WriteString(page)
	}
	for _, cmd := range newRootCommand().Commands() {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for _, flag := range regexp.MustCompile(`(?m)^ +(--[a-z-]+)`).FindAllStringSubmatch(cmd.Flags().FlagUsages(), -1) {
			if !strings.Contains(manual.String(), flag[1]) {
				t.Errorf("the manual does not mention %s %s", cmd.CommandPath(), flag[1])
			}
		}
	}
}
