package input

import "context"

func parseAtoms(_ context.Context, content []byte, options Options) (*Data, error) {
	return parseMatrix(content, options)
}

func parseMatrix(content []byte, options Options) (*Data, error) {
	text, err := decode(content)
	if err != nil {
		return nil, err
	}
	g, err := parseTable(text, options)
	if err != nil {
		return nil, err
	}
	rows, rounding, err := g.numbers(options.ExactBinary)
	return &Data{Rows: rows, Rounding: rounding, Notes: g.notes}, err
}
