apiVersion: v2
name: tandem
description: Tandem nodes, and a Job that solves a problem or makes a study
type: application
version: 0.3.0
appVersion: 0.3.0
kubeVersion: ">=1.26.0-0"
