package cert

import "context"

// A RateClaim is the part of a certificate that belongs to [KindRate].
type RateClaim struct{}

func checkRate(context.Context, *Certificate, int) (Claim, error) {
	return Claim{}, reject("G1", "this checker does not read rate certificates")
}
