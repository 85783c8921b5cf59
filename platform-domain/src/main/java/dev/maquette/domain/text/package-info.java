/** Text files as people save them: their encodings and Markdown's front matter; and text as it is compared. */
package dev.maquette.domain.text;
