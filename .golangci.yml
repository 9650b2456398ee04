version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nolintlint, revive, unconvert, unparam]
  settings:
    misspell:
      locale: UK
      ignore-rules: [color, colors, center, gray, dialog, analyze, labeled, initialize]
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
