package gunzip

import (
	"encoding/binary"
	"unsafe"
)

// symbols decodes a block until it ends, the output is full or the input runs low.
//
// Invariant: at the top of the loop, inputSlack bytes can be loaded and outputSlack stored.
// A refill leaves 56 bits, and a match takes 48 at most. The bits past count are the input's own, or zeros.
func (r *Reader) symbols() (err error) {
	r.fill()
	limit := r.end - inputSlack
	if r.ended != nil {
		limit = r.end + 8 // a whole word may have been loaded and not yet used
	}
	at, bits, count, made := r.at, r.bits, r.count, r.made
	for at <= limit && made < history+outputSize {
		bits |= load(&r.input[0], at) << (count & 63)
		at, count = at+int(63-count)>>3, count|56
		e := r.codes.lengths[bits%(1<<lengthWidth)]
		if e&isLiteral != 0 {
			*byteAt(&r.output[0], made) = byte(e >> 16)
			bits, count, made = bits>>(e&63), count-uint(e&63), made+1
			if e = r.codes.lengths[bits%(1<<lengthWidth)]; e&isLiteral != 0 {
				*byteAt(&r.output[0], made) = byte(e >> 16)
				bits, count, made = bits>>(e&63), count-uint(e&63), made+1
				continue
			}
			bits |= load(&r.input[0], at) << (count & 63)
			at, count = at+int(63-count)>>3, count|56
		}
		if e&(leadsOn|isEnd|isInvalid) != 0 {
			if e&leadsOn != 0 {
				bits, count = bits>>lengthWidth, count-lengthWidth
				e = r.codes.lengths[uint64(e>>16)+bits%(1<<(longestCode-lengthWidth))]
			}
			if e&(isLiteral|isEnd|isInvalid) != 0 {
				if bits, count = bits>>(e&63), count-uint(e&63); e&isLiteral != 0 {
					r.output[made] = byte(e >> 16)
					made++
					continue
				}
				if r.next = r.block; e&isInvalid != 0 {
					err = errCorrupt
				}
				break
			}
		}
		length := e.value(bits)
		bits, count = bits>>(e&63), count-uint(e&63)
		if e = r.codes.places[bits%(1<<placeWidth)]; e&leadsOn != 0 {
			bits, count = bits>>placeWidth, count-placeWidth
			e = r.codes.places[uint64(e>>16)+bits%(1<<(longestCode-placeWidth))]
		}
		from := made - e.value(bits)
		if bits, count = bits>>(e&63), count-uint(e&63); e&isInvalid != 0 || from < r.start {
			err = errCorrupt
			break
		}
		if made-from < 8 {
			for i := range length {
				*byteAt(&r.output[0], made+i) = *byteAt(&r.output[0], from+i)
			}
		} else {
			for i := 0; i < length; i += 16 {
				*word(&r.output[0], made+i) = *word(&r.output[0], from+i)
				*word(&r.output[0], made+i+8) = *word(&r.output[0], from+i+8)
			}
		}
		made += length
	}
	r.at, r.bits, r.count, r.made = at, bits, count, made
	return err
}

// value returns an entry's, plus the extra bits that follow its code.
func (e entry) value(bits uint64) int { return int(e>>16) + int(bits&(1<<(e&63)-1)>>(e>>8&15)) }

func byteAt(first *byte, i int) *byte  { return (*byte)(unsafe.Add(unsafe.Pointer(first), i)) }
func word(first *byte, i int) *[8]byte { return (*[8]byte)(unsafe.Add(unsafe.Pointer(first), i)) }
func load(first *byte, i int) uint64   { return binary.LittleEndian.Uint64(word(first, i)[:]) }
