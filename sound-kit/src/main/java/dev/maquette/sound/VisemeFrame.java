package dev.maquette.sound;

/** The mouth at a time in seconds: its shape, and how much of it from 0 to 1. Silence weighs 0. */
public record VisemeFrame(double time, Viseme viseme, double weight) {}
