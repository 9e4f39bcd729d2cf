# `make help` lists the targets, and docs/development.md explains them.

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 windows/amd64 darwin/arm64
GOLANGCI_LINT := v2.15.0

.PHONY: build run test test-drivers test-race test-install lint linter check-generated shaders vk api gallery bench cross dist clean help

build: ## Build bin/viewer and bin/bake
	@scripts/need build
	go build -ldflags '-X main.version=$(VERSION)' -o bin/ ./cmd/viewer ./tools/bake

run: ## Show the showcase, or ARGS=model.glb; with no display, write showcase.png
	@scripts/need build driver
	@$(MAKE) --no-print-directory build
	@scripts/run $(ARGS)

test: ## Run all tests; ARGS goes to go test
	@scripts/need build test
	go test $(ARGS) ./...

test-drivers: ## Run the GPU tests on SwiftShader, and without optional features
	@scripts/need build test swiftshader
	scripts/test-drivers

test-race: ## Run the concurrent packages' tests under the race detector
	@scripts/need build test
	go test -race -short -run 'Prepare|Examples|Closed' ./engine
	go test -race -short ./scene ./asset ./vk

test-install: ## Try go install and the archive, outside the checkout
	@scripts/need build driver
	VERSION=$(VERSION) scripts/test-install

lint: ## Run go vet and golangci-lint
	@scripts/need build
	go vet ./...
	scripts/golangci-lint $(GOLANGCI_LINT) run

linter: ## Build golangci-lint, if it is missing
	scripts/golangci-lint $(GOLANGCI_LINT) version

check-generated: ## Fail if committed SPIR-V or generated Go is stale
	@scripts/need shaders registries
	scripts/check-generated

shaders: ## Compile shaders/ to SPIR-V
	@scripts/need shaders
	go generate ./shaders/... ./examples/material ./examples/pass

vk: ## Generate vk and the SPIR-V grammar from Khronos's registries
	@scripts/need registries
	go generate ./vk ./internal/spv

api: ## Add new exported names and flags to api.txt
	@scripts/need build
	go run ./tools/api

gallery: ## Draw the pictures in docs/
	@scripts/need build driver
	go run ./tools/gallery

bench: build ## Measure beside the peers; ARGS='texture frames' picks groups
	@scripts/need driver
	go run ./bench $(ARGS)

# The results are thrown away, so they are not optimised.
cross: ## Compile all that needs no cgo for each of PLATFORMS
	@scripts/need
	@set -ex; for platform in $(PLATFORMS); do \
		CGO_ENABLED=0 GOOS=$${platform%/*} GOARCH=$${platform#*/} go build -trimpath -gcflags='all=-N -l -dwarf=false' ./...; \
	done

dist: ## Write an archive for each of PLATFORMS to dist/
	@scripts/need build zip
	scripts/dist $(VERSION) dist $(PLATFORMS)

clean: ## Remove what the targets above wrote
	rm -rf bin dist showcase.png

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-16s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)
