package tracefile

import (
	"regexp"
	"strings"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// bannerMethods are phrases of FrankWolfe.jl's banners. The first that is there counts.
var bannerMethods = []struct {
	phrase string
	method verify.Method
}{
	{"AWAYSTEPS: false", verify.Classic},
	{"Away-step Frank-Wolfe", verify.AwaySteps},
	{"Blended Pairwise", verify.Blended},
	{"Pairwise Frank-Wolfe", verify.Pairwise},
	{"Vanilla Frank-Wolfe", verify.Classic},
	{"Lazified Conditional Gradient", verify.Classic},
}

var (
	bannerIsLazy     = regexp.MustCompile(`LAZY: true|Lazified`)
	bannerIsOpenLoop = regexp.MustCompile(`STEPSIZE: \S*(?i:agnostic|nonconvex|fixed)`)
	bannerSparsity   = regexp.MustCompile(`(?i:sparsity_control|lazy_tolerance): ([\d.]+)`)
)

// declared returns what the log says of its solver.
func (r *reader) declared() (options verify.AuditOptions) {
	for _, column := range r.named(methodName) {
		name := r.Rows[0].Cells[column]
		method, err := verify.ParseMethod(strings.ToLower(name))
		if err != nil {
			r.note("the method %s is not read: %v", excerpt.Quote(name), err)
		}
		options.Method = method
	}
	for _, known := range bannerMethods {
		if strings.Contains(r.Banner, known.phrase) {
			options.Method = known.method
			break
		}
	}
	options.Lazy = bannerIsLazy.MatchString(r.Banner)
	options.AnyStepLength = bannerIsOpenLoop.MatchString(r.Banner)
	if found := bannerSparsity.FindStringSubmatch(r.Banner); found != nil {
		options.SparsityControl, _ = rational.Parse(found[1]) // what is no number leaves the default
	}
	return options
}
