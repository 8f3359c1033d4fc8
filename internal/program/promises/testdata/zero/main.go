// This program calls every exported function, and every method of a zero value,
// with zero values. It prints the calls that panic or hang.
package main

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
)

// exported holds functions, and pointers to zero values. The test fills it.
var exported map[string]any

var (
	calls    int
	failures []string
)

func main() {
	for _, name := range slices.Sorted(maps.Keys(exported)) {
		value := reflect.ValueOf(exported[name])
		if value.Kind() == reflect.Func {
			try(name, value.Type(), func() reflect.Value { return value })
			continue
		}
		for i := range value.NumMethod() {
			if takesPosition(name, value.Method(i).Type()) {
				continue
			}
			fresh := func() reflect.Value { return reflect.New(value.Type().Elem()).Method(i) }
			try(name+"."+value.Type().Method(i).Name, value.Method(i).Type(), fresh)
		}
	}
	fmt.Printf("%d calls\n%s", calls, strings.Join(failures, ""))
	if len(failures) > 0 {
		os.Exit(1)
	}
}

// arrays lists the types that are read by position, in loops too hot for a check.
// A zero one is empty, so position 0 is out of range, as it is in a nil slice.
var arrays = []string{
	"index/graph.Graph", "index/graph.IDs", "index/trussness.Ranked", "index/indextest.Reference",
	"query/walk.Chain", "store.Clusters", "store.Tree", "store.View",
}

func takesPosition(receiver string, method reflect.Type) bool {
	return slices.Contains(arrays, receiver) && slices.ContainsFunc(slices.Collect(method.Ins()), func(t reflect.Type) bool {
		return t.Kind() == reflect.Uint32 || t.Kind() == reflect.Int || t == reflect.TypeFor[[]uint32]()
	})
}

// try passes pointers to zero values. A function that can return an error is
// given nil pointers too.
func try(name string, signature reflect.Type, function func() reflect.Value) {
	if slices.Contains(slices.Collect(signature.Ins()), reflect.TypeFor[testing.TB]()) {
		return // only a running test has one
	}
	canFail := signature.NumOut() > 0 && signature.Out(signature.NumOut()-1) == reflect.TypeFor[error]()
	for _, nilPointers := range []bool{false, true} {
		if nilPointers && !canFail {
			continue
		}
		var args []reflect.Value
		for parameter := range signature.Ins() {
			args = append(args, argument(parameter, nilPointers))
		}
		if signature.IsVariadic() {
			args = args[:len(args)-1]
		}
		calls++
		if failure := call(function(), args); failure != nil {
			failures = append(failures, fmt.Sprintf("%s (nil pointers: %t): %v\n", name, nilPointers, failure))
			return
		}
	}
}

// argument returns a zero value, or the emptiest value of a type whose nil no Go
// function is expected to take.
func argument(t reflect.Type, nilPointers bool) reflect.Value {
	switch {
	case t == reflect.TypeFor[context.Context]():
		return reflect.ValueOf(context.Background())
	case t == reflect.TypeFor[io.Writer]():
		return reflect.ValueOf(io.Discard)
	case t == reflect.TypeFor[io.Reader]():
		return reflect.ValueOf(strings.NewReader(""))
	case t == reflect.TypeFor[*rand.Rand]():
		return reflect.ValueOf(rand.New(rand.NewPCG(0, 0)))
	case t.Kind() == reflect.Pointer && !nilPointers:
		return reflect.New(t.Elem())
	}
	return reflect.Zero(t)
}

func call(function reflect.Value, args []reflect.Value) (failure any) {
	done := make(chan any, 1)
	go func() {
		defer func() { done <- recover() }()
		function.Call(args)
	}()
	select {
	case failure = <-done:
		return failure
	case <-time.After(20 * time.Second):
		return "it does not return"
	}
}
