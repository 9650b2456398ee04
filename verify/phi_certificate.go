package verify

import (
	"context"
	"errors"

	"example.com/polycond/faces/shape"
	"example.com/polycond/verify/cert"
	"example.com/polycond/verify/internal/rule"
)

// Certificate returns a certificate of the value or, if there are only bounds, of those.
func (r *Result) Certificate() *cert.Certificate {
	c, err := r.CertificateContext(context.Background())
	if err != nil {
		// A Result that this package did not make proves nothing.
		return &cert.Certificate{Format: cert.Format, Version: cert.Version, Kind: cert.KindPhi, Atoms: r.Atoms.Strings()}
	}
	return c
}

// CertificateContext is [Result.Certificate] under a context. With many facets, building
// a certificate takes a while.
func (r *Result) CertificateContext(ctx context.Context) (*cert.Certificate, error) {
	c := &cert.Certificate{Format: cert.Format, Kind: cert.KindPhi}
	if err := r.addProof(ctx, c); err != nil {
		return nil, err
	}
	if r.Metric != nil {
		c.Metric = r.Metric.Strings()
	}
	if r.Point != nil {
		c.Point = r.Point.Strings()
	}
	switch {
	case r.Squared == nil:
		c.Kind = cert.KindBounds
		c.LowerSquared = r.LowerSquared.RatString()
		c.UpperSquared = r.UpperSquared.RatString()
	case c.Point != nil:
		c.LocalPhiSquared = r.Squared.RatString()
	default:
		c.PhiSquared = r.Squared.RatString()
	}
	c.Version = c.RequiredVersion()
	return c, nil
}

// addProof fills in the atoms or the shape, and the walk's proof or the rule's.
func (r *Result) addProof(ctx context.Context, c *cert.Certificate) (err error) {
	if r.search == nil && r.outcome == nil {
		return errors.New("the result was not made by this package")
	}
	c.Atoms = [][]string{}
	if r.ruled == nil {
		c.Atoms = r.Atoms.Strings()
	} else {
		c.Shape, err = rule.Encode(r.ruled)
	}
	if err != nil {
		return err
	}
	if r.outcome == nil {
		c.Proof, err = r.walkProof(ctx)
		return err
	}
	proof, err := r.outcome.Proof(ctx)
	c.Rule = &proof
	return err
}

func (r *Result) proof() *cert.DistanceProof {
	proof, _ := r.walkProof(context.Background()) // only a context can fail it
	return proof
}

func (r *Result) walkProof(ctx context.Context) (*cert.DistanceProof, error) {
	return r.search.Proof(ctx)
}

// CertifiedShape returns the atoms that a certificate lists or describes, for comparing
// with [shape.Equal]. It does not check the certificate.
func CertifiedShape(c *cert.Certificate) (shape.Shape, error) {
	if c.Shape != nil {
		return rule.Decode(c.Shape)
	}
	return rule.Decode(&cert.Shape{Type: "list", Atoms: c.Atoms})
}
