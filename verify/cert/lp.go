package cert

import "context"

// An LPClaim is the part of a certificate that belongs to [KindLP].
type LPClaim struct{}

func checkLP(context.Context, *Certificate) (Claim, error) {
	return Claim{}, reject("G1", "this checker does not read LP certificates")
}
