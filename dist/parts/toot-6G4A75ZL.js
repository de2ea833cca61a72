import{createRequire as requireFrom}from"node:module";const require=requireFrom(import.meta.url);
import{b as a}from"./chunk-CUD6PEAZ.js";import"./chunk-PVL4BV22.js";import"./chunk-ZNESTJFE.js";import"./chunk-JZJILYHE.js";import"./chunk-YQZNADVC.js";import"./chunk-UYB7LATM.js";import"./chunk-RDVMDC3I.js";export{a as composeToot};
