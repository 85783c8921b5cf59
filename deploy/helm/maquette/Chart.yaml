apiVersion: v2
name: maquette
description: Maquette's API and render workers, on your own Postgres, S3 and Redis
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.30.0-0"
