/** Sound as samples, and what can be heard in it: the shapes of a mouth, and when someone speaks. */
package dev.maquette.sound;
