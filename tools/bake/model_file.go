package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset"
)

// modelFiles opens and saves the model of a command that edits one.
type modelFiles struct {
	*job
	acceptLoss bool
}

// addModelFlags is addOutputFlags for a command that writes a model, and adds --accept-loss.
func (j *job) addModelFlags(cmd *cobra.Command) *modelFiles {
	m := &modelFiles{job: j}
	j.addOutputFlags(cmd, ".glb", ".gltf", ".obj")
	cmd.Flags().BoolVar(&m.acceptLoss, "accept-loss", false, "write the model even if a part of it cannot be kept")
	return m
}

// open reads a model for editing, and shows its warnings.
func (m *modelFiles) open(path string) (*asset.ModelFile, error) {
	file, err := m.loader().OpenModel(m.ctx, path)
	if err != nil {
		return nil, err
	}
	for _, warning := range file.Model.Warnings {
		m.warnf("%s: %s", path, warning)
	}
	return file, nil
}

// save claims the output and the files that go with it, and writes them.
func (m *modelFiles) save(file *asset.ModelFile) error {
	options := asset.SaveOptions{BeforeWrite: m.claim}
	if m.acceptLoss {
		options.AcceptLoss = func(what string) { m.warnf("%s: lost %s", m.output, what) }
	}
	err := file.Save(m.ctx, m.output, options)
	if loss := new(asset.LossError); errors.As(err, &loss) {
		return fmt.Errorf("%w (--accept-loss writes it all the same)", err)
	}
	return err
}
