//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

//go:noescape
func sumAVX2(dst, cells []float64, rows []int32)

//go:noescape
func combineAVX2(dst, cells, weights []float64)

func hasAVX2() bool { return cpu.X86.HasAVX2 && cpu.X86.HasFMA }

func sum(dst, cells []float64, rows []int32) {
	if hasAVX2() {
		sumAVX2(dst, cells, rows)
	} else {
		sumGo(dst, cells, rows)
	}
}

func combine(dst, cells, weights []float64) {
	if hasAVX2() {
		combineAVX2(dst, cells, weights)
	} else {
		combineGo(dst, cells, weights)
	}
}
