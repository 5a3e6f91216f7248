import { createElement, type IconNode } from 'lucide';
import { type Attributes, button } from '../dom.ts';

export const icon = (shape: IconNode, colour = ''): SVGElement =>
  createElement(shape, { 'aria-hidden': 'true', class: colour });

export const iconButton = (shape: IconNode, label: string, run: () => void, attributes: Attributes = {}) =>
  button(icon(shape), run, { class: 'icon', 'aria-label': label, title: label, 'data-key': label, ...attributes });
