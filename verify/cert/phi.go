package cert

import "context"

func checkPhi(context.Context, *Certificate, int) (Claim, error) {
	return Claim{}, reject("G1", "this checker does not read distance certificates")
}
