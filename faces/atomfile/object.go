package atomfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/polycond/faces/atomfile/internal/description"
	"example.com/polycond/faces/atomfile/internal/literal"
	"example.com/polycond/faces/atomfile/internal/polymake"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/jsondoc"
)

// detectObject tells the kinds of JSON object apart: a polymake file, a description,
// or a matrix under a key.
func detectObject(text string) (finding, error) {
	value, err := jsondoc.Parse(text, 1)
	if err != nil {
		return finding{}, err
	}
	o, err := value.Object()
	if err != nil {
		return finding{}, err
	}
	if polymake.RecogniseObject(o) {
		p, err := polymake.ParseObject(o)
		return finding{format: polymakeFormat, polyhedron: p}, err
	}
	candidates := slices.DeleteFunc(slices.Clone(o.Members), func(m jsondoc.Member) bool {
		return !slices.Contains([]string{"atoms", "points", "vertices"}, strings.ToLower(m.Key))
	})
	if description.Recognise(o) || o.Has("type") && len(candidates) == 0 {
		return finding{format: descriptionFormat, description: o}, nil
	}
	if len(o.Members) == 1 && !isDescriptionKey(o.Members[0].Key) {
		candidates = o.Members
	}
	if err := checkOneMatrix(o, candidates); err != nil {
		return finding{}, err
	}
	g, err := literal.ParseBare(candidates[0].Text, candidates[0].Line)
	if len(o.Members) > 1 {
		g.Notes.Add("only the key %s is read", excerpt.Quote(candidates[0].Key))
	}
	return finding{format: literalFormat, matrix: g}, err
}

// isDescriptionKey recognises the key of a description that has lost its type, and
// whose list would pass for atoms.
func isDescriptionKey(key string) bool {
	return slices.Contains([]string{"radii", "of", "factors", "edges"}, key)
}

// checkOneMatrix refuses an object whose candidates are not one list that means
// what it says.
func checkOneMatrix(o jsondoc.Object, candidates []jsondoc.Member) error {
	isOneList := len(candidates) == 1 && candidates[0].IsList()
	switch {
	case o.Has("atoms") && o.Has("objective") && (!isOneList || o.Has("scale")):
		return errors.New("this is a PROBLEM, which `verify check` takes with --problem; " + adviceOnAtoms(o))
	case !isOneList:
		return errors.New(`a JSON object must be a description, with the key "type", ` +
			`or hold its list of rows under exactly one of the keys "atoms", "points" and "vertices"`)
	case hasDirections(o):
		return errors.New("the polyhedron is unbounded: it has rays or lines beside its points")
	case o.Has("scale"):
		return errors.New(`the key "scale" belongs to a PROBLEM or a description, and is not applied to a list of rows; give the scaled atoms`)
	}
	return nil
}

func hasDirections(o jsondoc.Object) bool {
	return slices.ContainsFunc(o.Members, func(m jsondoc.Member) bool {
		return slices.Contains([]string{"rays", "lineality", "lineality_space"}, strings.ToLower(m.Key)) && m.IsList() && !m.IsEmptyList()
	})
}

// adviceOnAtoms says how to give the polytope of a problem as INPUT.
func adviceOnAtoms(problem jsondoc.Object) string {
	const longestShown = 200
	atoms := problem.Get("atoms").Text
	if len(atoms) > longestShown || strings.Contains(atoms, "\n") {
		atoms = "ATOMS"
	}
	scale := problem.Get("scale")
	if scale.IsAbsent() {
		return fmt.Sprintf("as INPUT give its atoms, %s", atoms)
	}
	return fmt.Sprintf(`as INPUT give its scaled atoms, in a file that holds {"type": "product", "factors": [%s], "scale": %.40s}`, atoms, scale.Text)
}
