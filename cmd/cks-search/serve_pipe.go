package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cks-graph/cks/query"
)

// pipeAddress makes --serve answer on standard input and output. A program that
// starts cks-search so pays for one process and one opening of the index, and
// can vary every search flag from line to line. docs/python.md has the protocol.
const pipeAddress = "-"

// pipeRequest is one line of input: a command line without its index.
type pipeRequest struct {
	Args []string `json:"args"`
	// Input is what "-" reads, as in --queries -.
	Input string `json:"input"`
}

// pipeReply is what that command line would have printed, and its exit status.
type pipeReply struct {
	Status int    `json:"status"`
	Output string `json:"output"`
	Error  string `json:"error,omitempty"`
	// Warnings holds what would have gone to standard error under --quiet.
	Warnings string `json:"warnings,omitempty"`
}

// servePipe replies once with the index's info, then to each line until the
// input ends. A bad request gets an error, and the next is still answered.
func servePipe(ctx context.Context, o *options, stdin io.Reader, stdout io.Writer) error {
	engine, err := query.Open(o.index, o.open)
	if err != nil {
		return err
	}
	defer engine.Close()
	info, err := json.Marshal(engine.Info())
	if err != nil {
		return err
	}
	replies := json.NewEncoder(stdout)
	replies.SetEscapeHTML(false)
	if err := replies.Encode(pipeReply{Output: string(info), Warnings: strings.Join(engine.Warnings(), "\n")}); err != nil {
		return err
	}
	for requests := bufio.NewReader(stdin); ; {
		line, err := requests.ReadString('\n')
		if strings.TrimSpace(line) != "" {
			if err := replies.Encode(reply(ctx, engine, o.index, line)); err != nil {
				return err
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func reply(ctx context.Context, engine *query.Engine, path, line string) pipeReply {
	var out, notes strings.Builder
	o, input, err := parsePipeRequest(path, line)
	if err == nil {
		in := strings.NewReader(input)
		s := searcher{options: o, engine: engine, stdin: in, queryFile: in, stdout: output{&out}, stderr: &notes}
		err = s.answer(ctx)
	}
	r := pipeReply{Output: out.String(), Warnings: notes.String()}
	if errors.Is(err, errUnanswered) {
		r.Status = exitUnanswered
	} else if err != nil {
		r.Status, r.Error = exitError, err.Error()
	}
	return r
}

func parsePipeRequest(path, line string) (o *options, input string, err error) {
	var request pipeRequest
	decoder := json.NewDecoder(strings.NewReader(line))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&request); err == nil && strings.TrimSpace(line[decoder.InputOffset():]) != "" {
		err = errors.New("text follows the object")
	}
	if err != nil {
		return nil, "", fmt.Errorf(`a request is one line such as {"args":["--json","NODE"]}: %w`, err)
	}
	o, err = parseArgs(slices.Concat([]string{"--quiet", "--index", path}, request.Args))
	switch {
	case err != nil:
		return nil, "", err
	case o.version || o.completion != "" || o.serve.address != "" || o.open != query.Options{}:
		return nil, "", errors.New("a request takes only the flags of a search")
	case o.queries != "" && o.queries != "-":
		return nil, "", errors.New(`a request gives its queries as "input", with --queries -`)
	}
	return o, request.Input, nil
}
