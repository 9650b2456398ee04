package cert

import "context"

// checkSame passes from a list to a shape with the same atoms, or back.
//
// Condition Same1 is that one of the two is a list, and that they have equally many
// coordinates and distinct atoms. Condition Same2 is that each atom of the list is an
// atom of the other. A subset of the same size is the whole set.
func checkSame(ctx context.Context, set atomSet, proof *RuleProof, work workload) (bracket, error) {
	other, err := parseWholeShape(proof.Shape)
	if err != nil {
		return bracket{}, err
	}
	described := other
	list, isList := set.(*atomList)
	if !isList {
		described = set
		list, isList = other.(*atomList)
	}
	if !isList {
		return bracket{}, reject("Same1", "neither %s nor %s is a list", set, other)
	}
	if list.coordinates() != described.coordinates() || list.count() != described.count() || list.count() >= manyAtoms {
		return bracket{}, reject("Same1", "the %d distinct atoms in R^%d are not as many as those of %s, or not as long",
			list.count(), list.coordinates(), described)
	}
	err = forEach(ctx, work.jobs, len(list.rows), func(i int) error {
		if !described.has(list.rows[i]) {
			return reject("Same2", "atom %d is not an atom of %s", i+1, described)
		}
		return nil
	})
	if err != nil {
		return bracket{}, err
	}
	return checkOnlyPart(ctx, other, proof, work)
}
