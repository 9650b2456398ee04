//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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
	pages := manualPages(t)
	for path, page := range pages {
		for _, match := range regexp.MustCompile(`\]\(([\w./-]*)(?:#([^)]+))?\)`).FindAllStringSubmatch(page, -1) {
			file := match[1]
			anchor := match[2]
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if anchor != "" && !slices.Contains(anchorsOf(pages[target]), anchor) {
				t.Errorf("%s: %s has no heading for #%s", path, target, anchor)
			}
		}
	}
}

// anchorsOf returns a page's headings as links spell them: in lower case, without
// punctuation, and with a dash for each blank.
func anchorsOf(page string) []string {
	punctuation := regexp.MustCompile(`[^\pL\pN _-]`)
	var anchors []string
	for _, match := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		words := punctuation.ReplaceAllString(strings.ToLower(match[1]), "")
		anchors = append(anchors, strings.ReplaceAll(words, " ", "-"))
	}
	return anchors
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, cmd := range newRootCommand().Commands() {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
	}
}

// A command's section of docs/commands.md, with the conventions, must name all its
// flags. The section must name no others.
func TestCommandsPageAgreesWithHelp(t *testing.T) {
	flagsUnder := map[string][]string{} // by heading
	for section := range strings.SplitSeq(manualPages(t)[filepath.Join(repository, "docs/commands.md")], "\n## ") {
		heading, text, _ := strings.Cut(section, "\n")
		flagsUnder[heading] = flagsIn("`--", text)
	}
	for _, cmd := range newRootCommand().Commands() {
		if cmd.Name() == "completion" {
			continue
		}
		shown := flagsUnder[cmd.CommandPath()]
		actual := flagsIn("(?m)^ +--", cmd.LocalFlags().FlagUsages()+cmd.InheritedFlags().FlagUsages())
		for _, flag := range actual {
			if !slices.Contains(shown, flag) && !slices.Contains(flagsUnder["Conventions"], flag) {
				t.Errorf("the page lacks %s --%s", cmd.CommandPath(), flag)
			}
		}
		for _, flag := range shown {
			if !slices.Contains(actual, flag) {
				t.Errorf("the page has %s --%s, which does not exist", cmd.CommandPath(), flag)
			}
		}
	}
}

// flagsIn returns the names that follow a pattern in a text.
func flagsIn(before, text string) []string {
	var names []string
	for _, match := range regexp.MustCompile(before+`([a-z0-9-]+)`).FindAllStringSubmatch(text, -1) {
		names = append(names, match[1])
	}
	return names
}
