package server

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// visitors sends requests through a gate, in a bubble whose clock is not real.
type visitors struct {
	gate
	sync.WaitGroup
	log   []string
	logMu sync.Mutex
}

func (v *visitors) note(text string) {
	v.logMu.Lock()
	defer v.logMu.Unlock()
	v.log = append(v.log, text)
}

// send starts a request that works for a second, and whose client then reads for a time.
func (v *visitors) send(name string, price int, reading time.Duration) (leave func()) {
	client, leave := context.WithCancel(context.Background())
	v.Go(func() {
		ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
		defer cancel()
		t := &ticket{client: client, price: price}
		defer v.release(t)
		switch err := v.run(ctx, t, func(ctx context.Context) error {
			select {
			case <-ctx.Done():
			case <-time.After(time.Second):
			}
			return ctx.Err()
		}); {
		case err == nil:
			v.note(name)
			time.Sleep(reading)
		case errors.Is(err, errBusy):
			v.note(name + " refused")
		}
	})
	synctest.Wait()
	return leave
}

func (v *visitors) expect(t *testing.T, first ...string) {
	t.Helper()
	v.Wait()
	if running, waiting, bytes := v.load(); !slices.Equal(v.log[:min(len(first), len(v.log))], first) || running+waiting+bytes != 0 {
		t.Errorf("got %q, want %q first; %d run, %d wait and %d bytes are held", v.log, first, running, waiting, bytes)
	}
}

func TestLiveClientsGoFirst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		v := &visitors{gate: gate{slots: 1}}
		v.send("running", 0, 0)()
		v.send("waiting", 0, 0)()
		time.Sleep(time.Second / 2)
		v.send("live", 0, 0)
		time.Sleep(time.Second + time.Millisecond)
		v.note("a second later")
		v.expect(t, "live", "a second later", "running", "waiting") // a half-closed client is still answered
	})
}

func TestGoneClientsCannotFillTheQueue(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		v := &visitors{gate: gate{slots: 1}}
		v.send("first", 0, 0)
		for range waitingPerSlot {
			v.send("gone", 0, 0)()
		}
		v.send("live", 0, 0)
		v.expect(t, "gone refused", "first", "live")
	})
}

func TestSlowReadersHoldUpOnlyLargeAnswers(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		v := &visitors{gate: gate{slots: 8}}
		v.send("huge", 10*gateBytes, time.Minute)
		v.send("large", gateBytes/2, 0)
		time.Sleep(time.Millisecond)
		v.send("small", gateBytes/8, 0)
		v.expect(t, "huge", "small", "large refused")
	})
}

func TestTimeSpentWaitingIsARefusal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		v := &visitors{gate: gate{slots: 1}}
		v.send("slow", gateBytes, 8500*time.Millisecond)
		v.send("late", gateBytes, 0)
		v.expect(t, "slow", "late refused")
	})
}
