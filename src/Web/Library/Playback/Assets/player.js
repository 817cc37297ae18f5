// The script of a page with a player. It runs for each visit, and the element that it brings is defined only once.
import "./player-element.js";
