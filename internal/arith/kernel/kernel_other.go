//go:build !amd64 || purego

package kernel

func sum(dst, cells []float64, rows []int32) { sumGo(dst, cells, rows) }

func combine(dst, cells, weights []float64) { combineGo(dst, cells, weights) }
