package tracefile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

var (
	// weightPrefixes name the weights, or the coordinates if they have that number of columns.
	// The paper's x comes last, as others use it for the point.
	weightPrefixes = []string{"weight", "weights", "lambda", "alpha", "w", "x"}
	// pointPrefixes name only the coordinates.
	pointPrefixes = []string{"u", "point", "coordinate", "coordinates", "iterate"}
)

// iterateColumns returns the column of each atom's weight, and of each coordinate.
func (r *reader) iterateColumns() (weights, coordinates []int, err error) {
	coordinates, err = r.requested(r.options.Coordinates, "coordinates", r.coordinates)
	if err != nil {
		return nil, nil, err
	}
	weights, err = r.requested(r.options.Weights, "weights", r.atoms)
	if err != nil {
		return nil, nil, err
	}
	if weights != nil && slices.Equal(weights, coordinates) {
		return nil, nil, errors.New("--weights and --coordinates name the same columns")
	}
	if weights != nil {
		r.weightPrefix = r.options.Weights
	}
	var sawWeights, sawCoordinates bool
	for _, prefix := range slices.Concat(weightPrefixes, pointPrefixes) {
		places, count := r.numberedColumns(prefix)
		mayBeWeights := slices.Contains(weightPrefixes, prefix)
		switch {
		case count == 0 || isOneOf(prefix, r.options.Weights, r.options.Coordinates):
		case mayBeWeights && len(places) == r.atoms && places != nil:
			sawWeights = true
			if weights == nil && r.options.Weights == "" {
				weights = places
				r.weightPrefix = prefix
			}
		case len(places) == r.coordinates:
			sawCoordinates = true
			if coordinates == nil && r.options.Coordinates == "" {
				coordinates = places
			}
		case mayBeWeights:
			sawWeights = true
			if weights == nil && r.options.Weights == "" {
				return nil, nil, r.miscounted(prefix, count)
			}
		}
	}
	if r.options.Weights == noColumns && !sawWeights {
		r.note("--weights none has no effect, as there are no such columns")
	}
	if r.options.Coordinates == noColumns && !sawCoordinates {
		r.note("--coordinates none has no effect, as there are no such columns")
	}
	return weights, coordinates, nil
}

// requested returns the columns that an option names, which must be so many.
func (r *reader) requested(prefix, what string, expected int) ([]int, error) {
	if prefix == "" || prefix == noColumns {
		return nil, nil
	}
	if expected == 0 {
		return nil, errors.New("the atoms are too many to list, so a trace cannot have their weights; pass --coordinates")
	}
	places, count := r.numberedColumns(prefix)
	if prefix == allColumns {
		count = r.width()
		places = make([]int, count)
		for j := range places {
			places[j] = j
		}
	}
	if len(places) != expected {
		return nil, fmt.Errorf("expected %d %s, numbered from 0 or 1, but --%s %.40s finds %d columns", expected, what, what, prefix, count)
	}
	return places, nil
}

func (r *reader) miscounted(prefix string, count int) error {
	if r.atoms == 0 {
		return fmt.Errorf("expected the coordinates %[1]s1 to %[1]s%[2]d, but there are %[3]d such columns; "+
			"pass --weights none to leave them out", prefix, r.coordinates, count)
	}
	return fmt.Errorf("expected the weights %[1]s1 to %[1]s%[2]d, one for each atom, but there are %[3]d such columns, "+
		"and a point has %[4]d coordinates; pass --weights with their prefix, or --weights none", prefix, r.atoms, count, r.coordinates)
}

// numberedColumns counts the columns such as x3, x_3 and x[3]. If they are numbered from 0 or
// 1, with no gap or repeat, it returns their places in that order.
func (r *reader) numberedColumns(prefix string) (places []int, count int) {
	placeOf := make(map[int]int)
	for j, header := range r.Header {
		rest, found := strings.CutPrefix(strings.ToLower(header), strings.ToLower(prefix))
		number, err := strconv.Atoi(strings.Trim(rest, "_.[]() "))
		if found && err == nil && number >= 0 {
			placeOf[number] = j
			count++
		}
	}
	numbers := slices.Sorted(maps.Keys(placeOf))
	if count == 0 || len(numbers) != count || numbers[0] > 1 || numbers[count-1]-numbers[0] != count-1 {
		return nil, count
	}
	for _, number := range numbers {
		places = append(places, placeOf[number])
	}
	return places, count
}
