//go:build !amd64 || purego

package kernel

func hasAVX2() bool { return false }

// These are never called.

func atMostAVX2(*[Block]uint32, uint32) uint64             { return 0 }
func belowAVX2(*uint32, *uint32, int, uint32, *uint32) int { return 0 }
func commonBitsAVX2(*uint64, *uint64, int) int             { return 0 }
func findMarksAVX2(*uint32, uint32, *uint32, *Run, int, uint32, *Tally, *uint32, *uint32) int {
	return 0
}
func keepAVX2(*uint32, *uint32, int, *uint32) int                                          { return 0 }
func meetAVX2(*Meeting, *List, *uint32, *uint32, int) (uint32, int)                        { return 0, 0 }
func mergeAVX2(*uint32, Span, Span, uint32, uint32, *uint32, *uint32) int                  { return 0 }
func renumberAVX2(*uint32, *uint32, *uint32, int, *uint32)                                 {}
func selectAVX2(*uint32, int, uint32, uint32, *uint32) int                                 { return 0 }
func siftAVX2(*uint32, *uint32, int, uint32, *uint32, int, *uint32, *uint32) int           { return 0 }
func sortFewAVX2(*uint32, int, *uint32)                                                    {}
func survivorsAMD64(*uint32, *uint32, uint32, *uint32, *uint32, int, *uint32, *uint32) int { return 0 }
func rangeAVX2(*uint64, int) (_, _ uint64)                                                 { return 0, 0 }
func joinPairsAVX2(*uint64, int, uint64)                                                   {}
