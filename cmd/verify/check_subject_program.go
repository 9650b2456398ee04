package main

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/polycond/exactlp/lpfile"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

func (f *subjectFlags) compareProgram(c *cert.Certificate, model *lpfile.Model) error {
	if difference := programDifference(c.Program, verify.StateLP(model.Problem)); difference != "" {
		return mismatch("another linear program than %s: they differ in %s", f.problemPath, difference)
	}
	f.verdict.record("program as "+f.problemPath, subjectProgram)
	return nil
}

// programDifference says where two programs differ, or is empty. One model may order its
// variables and constraints differently as MPS and as LP, and name its constraints
// differently, so none of that counts.
func programDifference(certified, given cert.LPProgram) string {
	switch {
	case certified.Sense != given.Sense:
		return "the sense of the objective"
	case certified.Constant != given.Constant:
		return "the objective's constant"
	case len(certified.Variables) != len(given.Variables):
		return "the number of variables"
	case len(certified.Constraints) != len(given.Constraints):
		return "the number of constraints"
	}
	numbers := matchVariables(certified.Variables, given.Variables)
	for j, variable := range certified.Variables {
		own := given.Variables[numbers[j+1]-1]
		variable.Name = own.Name
		if variable != own {
			return fmt.Sprintf("the cost or the bounds of variable %.40q", own.Name)
		}
	}
	unmatched := make(map[string]int)
	for _, constraint := range certified.Constraints {
		unmatched[constraintKey(constraint, func(variable int) int { return numbers[variable] })]++
	}
	for _, constraint := range given.Constraints {
		key := constraintKey(constraint, func(variable int) int { return variable })
		if unmatched[key] == 0 {
			return fmt.Sprintf("constraint %.40q", constraint.Name)
		}
		unmatched[key]--
	}
	return ""
}

// matchVariables maps the numbers of the certificate's variables to those of the file's, both
// from 1. It goes by name if that pairs them all, and otherwise by position.
func matchVariables(certified, given []cert.LPVariable) map[int]int {
	unpaired := make(map[string]int)
	byPosition := make(map[int]int)
	for j, variable := range given {
		unpaired[variable.Name] = j + 1
		byPosition[j+1] = j + 1
	}
	byName := make(map[int]int)
	for j, variable := range certified {
		if unpaired[variable.Name] == 0 {
			return byPosition
		}
		byName[j+1] = unpaired[variable.Name]
		delete(unpaired, variable.Name)
	}
	return byName
}

// constraintKey returns a text that equal constraints share. The checker has not yet seen
// the certificate, so a malformed constraint gets one that matches nothing.
func constraintKey(c cert.LPConstraint, renumber func(int) int) string {
	if len(c.Variables) != len(c.Coefficients) {
		return "malformed"
	}
	terms := make([]string, len(c.Variables))
	for k, variable := range c.Variables {
		terms[k] = strconv.Itoa(renumber(variable)) + ":" + c.Coefficients[k]
	}
	slices.Sort(terms)
	return fmt.Sprintf("%q %q %q", c.Lower, c.Upper, terms)
}
