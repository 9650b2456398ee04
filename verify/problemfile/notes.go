package problemfile

import (
	"slices"
	"strings"
)

// condenseNotes words the readers' notes for a problem. A note that holds for several of
// the files, as that on binary floats does for every array, is given once with all their names.
func condenseNotes(notes, paths []string) []string {
	type group struct {
		files []string // empty for a note that names none
		text  string
	}
	var groups []group
	for _, note := range notes {
		// A problem takes no flags on how its files are read.
		note = strings.Replace(note, "--exact-binary", `{"file": …, "exact_binary": true}`, 1)
		file, text, _ := strings.Cut(note, ": ")
		if !slices.Contains(paths, file) {
			groups = append(groups, group{text: note})
			continue
		}
		i := slices.IndexFunc(groups, func(g group) bool { return g.files != nil && g.text == text })
		switch {
		case i < 0:
			groups = append(groups, group{files: []string{file}, text: text})
		case !slices.Contains(groups[i].files, file):
			groups[i].files = append(groups[i].files, file)
		}
	}
	var condensed []string
	for _, g := range groups {
		if g.files != nil {
			g.text = strings.Join(g.files, ", ") + ": " + g.text
		}
		condensed = append(condensed, g.text)
	}
	return condensed
}
